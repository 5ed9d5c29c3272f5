//! Calls and answers in their printed form, which is how they are sent, compared and stored.

use crate::term::{Scope, Term};

/// The answer of a call that does not end. No term starts with `!`, so no value can be taken for it.
pub const DIVERGES: &str = "!Diverges";
/// The answer of a call that panics.
pub const PANICS: &str = "!Panics";

/// An answer as a case file writes it.
pub fn spelled(answer: &str) -> &str {
    answer.trim_start_matches('!')
}

/// Reads a term that the reference has shown. Each quotation becomes a constructor whose name is its whole text.
pub fn with_quotations(shown: &str) -> Option<Term> {
    let define = &|_name: &str| None;
    let quote = &|inside: &str| Ok(Term::Ctor(format!("{{| {inside} |}}"), Vec::new()));
    Term::parse_in(shown, &Scope { define, quote }).ok()
}

/// The function that a printed call names.
pub fn function(call: &str) -> &str {
    match call.split_once(' ') {
        Some((function, _arguments)) => function,
        None => call,
    }
}

/// Whether a printed answer is the `Err` of a `Result`.
pub fn is_error(answer: &str) -> bool {
    answer.starts_with("Error ")
}

/// `answer` as a case may also spell it: with no `Ok` at all, and `Diverges` for a call that does not end.
pub fn loosely(answer: &str) -> String {
    match answer.parse() {
        Ok(term) => without_ok(&term).to_string(),
        Err(_) => spelled(answer).to_owned(),
    }
}

/// A printed answer only has an `Ok` around another `Ok` or an `Error`. This removes those too.
fn without_ok(term: &Term) -> Term {
    match (term.head(), term.parts()) {
        (Some("Ok"), [value]) if matches!(value.head(), Some("Ok" | "Error")) => without_ok(value),
        (_, parts) => term.with_parts(parts.iter().map(without_ok).collect()),
    }
}
