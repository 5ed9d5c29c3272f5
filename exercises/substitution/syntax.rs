//! The concrete syntax of expressions, for quotations in cases and for feedback.

use tme_runtime::{Grammar, Term};

const GRAMMAR: Grammar = Grammar(&[
    ("expr", "let NAME := expr in expr", "Let (_, _, _)"),
    ("expr", "sum", "_"),
    ("sum", "sum + product", "Binop (Add, _, _)"),
    ("sum", "product", "_"),
    ("product", "product * atom", "Binop (Mul, _, _)"),
    ("product", "atom", "_"),
    ("atom", "INT", "Int _"),
    ("atom", "NAME", "Var _"),
    ("atom", "(expr)", "_"),
]);

/// The expression that `text` spells.
pub fn parse(text: &str) -> Result<Term, String> {
    GRAMMAR.parse(text)
}

/// The text that `parse` reads as `term`, if there is one.
pub fn print(term: &Term) -> Option<String> {
    GRAMMAR.print(term)
}
