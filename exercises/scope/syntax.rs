//! The concrete syntax of expressions and commands, for quotations in cases and for feedback.

use tme_runtime::{Grammar, Term};

const GRAMMAR: Grammar = Grammar(&[
    ("phrase", "command", "_"),
    ("phrase", "expr", "_"),
    ("command", "let NAME := expr in command", "Local (_, _, _)"),
    ("command", "proc NAME { command } in command", "Proc (_, _, _)"),
    ("command", "simple; command", "Seq (_, _)"),
    ("command", "simple", "_"),
    ("simple", "skip", "Skip"),
    ("simple", "print expr", "Print _"),
    ("simple", "NAME := expr", "Assign (_, _)"),
    ("simple", "var NAME := expr", "Declare (_, _)"),
    ("simple", "NAME()", "Call _"),
    ("simple", "if expr { command } else { command }", "If (_, _, _)"),
    ("simple", "{ command }", "_"),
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

/// The command or the expression that `text` spells.
pub fn parse(text: &str) -> Result<Term, String> {
    GRAMMAR.parse(text)
}

/// The text that `parse` reads as `term`, if there is one.
pub fn print(term: &Term) -> Option<String> {
    GRAMMAR.print(term)
}
