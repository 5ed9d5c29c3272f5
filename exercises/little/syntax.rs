//! The concrete syntax of `little`, for quotations in cases and for feedback.

use tme_runtime::{Grammar, Term};

const GRAMMAR: Grammar = Grammar(&[
    ("phrase", "sequence", "_"),
    ("phrase", "test", "_"),
    ("phrase", "sum", "_"),
    ("sequence", "instruction; sequence", "Sequence (_, _)"),
    ("sequence", "instruction", "_"),
    ("instruction", "NAME := sum", "Assign (_, _)"),
    ("instruction", "while (test) { sequence }", "While (_, _)"),
    ("instruction", "if (test) { sequence } else { sequence }", "If (_, _, _)"),
    ("instruction", "{ sequence }", "_"),
    ("test", "sum > sum", "Greater (_, _)"),
    ("test", "sum = sum", "Equal (_, _)"),
    ("test", "true", "True"),
    ("test", "false", "False"),
    ("sum", "sum + atom", "Plus (_, _)"),
    ("sum", "sum - atom", "Minus (_, _)"),
    ("sum", "atom", "_"),
    ("atom", "INT", "Num _"),
    ("atom", "NAME", "Var _"),
    ("atom", "(sum)", "_"),
]);

/// The instruction or the expression that `text` spells.
pub fn parse(text: &str) -> Result<Term, String> {
    GRAMMAR.parse(text)
}

/// The text that `parse` reads as `term`, if there is one.
pub fn print(term: &Term) -> Option<String> {
    GRAMMAR.print(term)
}
