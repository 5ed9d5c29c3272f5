//! The concrete syntax of expressions, for `cargo lab try` and for your own tests and cases.

use tme_runtime::{Grammar, Term};

const GRAMMAR: Grammar = Grammar(&[
    ("expr", "open", "_"),
    ("expr", "disjunction", "_"),
    ("open", "let NAME = expr in expr", "Decl (_, _, _)"),
    ("open", "if expr then expr else expr", "Altern (_, _, _)"),
    ("open", "fun NAME -> expr", "Fct (_, _)"),
    ("open", "function NAME -> expr", "Fct (_, _)"),
    ("open", "rec NAME NAME = expr", "Fctrec (_, _, _)"),
    ("disjunction", "conjunction || disjunction", "Ou (_, _)"),
    ("disjunction", "conjunction || open", "Ou (_, _)"),
    ("disjunction", "conjunction", "_"),
    ("conjunction", "comparison && conjunction", "Et (_, _)"),
    ("conjunction", "comparison && open", "Et (_, _)"),
    ("conjunction", "comparison", "_"),
    ("comparison", "true", "Eq (Cste 0, Cste 0)"),
    ("comparison", "false", "Eq (Cste 0, Cste 1)"),
    ("comparison", "comparison = sum", "Eq (_, _)"),
    ("comparison", "comparison = open", "Eq (_, _)"),
    ("comparison", "comparison <= sum", "Inf (_, _)"),
    ("comparison", "comparison <= open", "Inf (_, _)"),
    ("comparison", "sum", "_"),
    ("sum", "sum + product", "Plus (_, _)"),
    ("sum", "sum + open", "Plus (_, _)"),
    ("sum", "sum - product", "Moins (_, _)"),
    ("sum", "sum - open", "Moins (_, _)"),
    ("sum", "product", "_"),
    ("product", "product * application", "Mult (_, _)"),
    ("product", "product * open", "Mult (_, _)"),
    ("product", "product / application", "Div (_, _)"),
    ("product", "product / open", "Div (_, _)"),
    ("product", "application", "_"),
    ("application", "application atom", "Appl (_, _)"),
    ("application", "not atom", "Non _"),
    ("application", "atom", "_"),
    ("atom", "INT", "Cste _"),
    ("atom", "NAME", "Nom _"),
    ("atom", "true", "Eq (Cste 0, Cste 0)"),
    ("atom", "false", "Eq (Cste 0, Cste 1)"),
    ("atom", "(expr)", "_"),
]);

/// The expression that `text` spells.
pub fn parse(text: &str) -> Result<Term, String> {
    GRAMMAR.parse(text)
}

/// The text that `parse` reads as `term`, if there is one.
pub fn print(term: &Term) -> Option<String> {
    GRAMMAR.print(term).filter(|_| !applies_a_negative_number(term))
}

/// There it needs parentheses, which the table cannot say.
fn applies_a_negative_number(term: &Term) -> bool {
    let is_negative = |part: &Term| matches!(part.parts(), [Term::Int(..0)]);
    matches!(term.head(), Some("Appl" | "Non")) && term.parts().iter().any(is_negative)
        || term.parts().iter().any(applies_a_negative_number)
}
