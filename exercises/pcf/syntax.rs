//! The concrete syntax of both kinds of term, for quotations in cases and for feedback.

use tme_runtime::{Grammar, Term};

const GRAMMAR: Grammar = Grammar(&[
    // `1 + 2` could be of either kind, so a nameless term says that it is.
    ("quotation", "term", "_"),
    ("quotation", "nameless d_term", "_"),
    // Named terms.
    ("term", "fun NAME -> term", "Fun (_, _)"),
    ("term", "fix NAME term", "Fix (_, _)"),
    ("term", "let NAME = term in term", "Let (_, _, _)"),
    ("term", "ifz term then term else term", "Ifz (_, _, _)"),
    ("term", "sum", "_"),
    ("sum", "sum + product", "Bin (Add, _, _)"),
    ("sum", "sum - product", "Bin (Sub, _, _)"),
    ("sum", "product", "_"),
    ("product", "product * application", "Bin (Mul, _, _)"),
    ("product", "product / application", "Bin (Div, _, _)"),
    ("product", "application", "_"),
    ("application", "application atom", "App (_, _)"),
    ("application", "atom", "_"),
    ("atom", "INT", "Num _"),
    ("atom", "NAME", "Var _"),
    ("atom", "(term)", "_"),
    // Nameless terms.
    ("d_term", "fun _ -> d_term", "DFun _"),
    ("d_term", "fix _ d_term", "DFix _"),
    ("d_term", "let _ = d_term in d_term", "DLet (_, _)"),
    ("d_term", "ifz d_term then d_term else d_term", "DIfz (_, _, _)"),
    ("d_term", "d_sum", "_"),
    ("d_sum", "d_sum + d_product", "DBin (Add, _, _)"),
    ("d_sum", "d_sum - d_product", "DBin (Sub, _, _)"),
    ("d_sum", "d_product", "_"),
    ("d_product", "d_product * d_application", "DBin (Mul, _, _)"),
    ("d_product", "d_product / d_application", "DBin (Div, _, _)"),
    ("d_product", "d_application", "_"),
    ("d_application", "d_application d_atom", "DApp (_, _)"),
    ("d_application", "d_atom", "_"),
    ("d_atom", "INT", "DNum _"),
    ("d_atom", "#INT", "Index _"),
    ("d_atom", "(d_term)", "_"),
]);

/// The term that `text` spells.
pub fn parse(text: &str) -> Result<Term, String> {
    GRAMMAR.parse(text)
}

/// The text that `parse` reads as `term`, if there is one.
pub fn print(term: &Term) -> Option<String> {
    GRAMMAR.print(term)
}
