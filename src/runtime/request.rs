//! All that the reference can be asked. The grader writes a request, and the reference reads it.

use std::fmt::{self, Display};

use crate::term::Term;

/// Each variant's comment says what the reply is.
///
/// `T` is a term: printed on the grader's side, parsed on the reference's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Request<'a, T> {
    /// The answer to a call.
    Answer(T),
    /// The same, or a panic if it takes more than so many steps.
    Sample(T, i64),
    /// `[term]`: what a quotation spells. Or a string that says why it spells nothing.
    Parse(&'a str),
    /// A string: the term, with quotations wherever the sheet has a concrete syntax.
    Show(T),
    /// `(rule, [(call, answer)])`: the last step in a call's derivation. `()` if it has none.
    Rule(T),
    /// A boolean: whether a call may be a case of a question.
    Fair(&'a str, T),
    /// `[(call, answer)]`: for a question and a seed, that many different fair calls.
    Generate(&'a str, i64, i64),
    /// `[call]`: the first calls that `Generate` draws, fair or not.
    Draw(&'a str, i64, i64),
    /// `true`, or a string that says why an answer to a call does not behave as it should.
    Check(T, T),
}

impl<T: Display> Display for Request<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let string = |text: &str| Term::Str(text.to_owned());
        match self {
            Request::Answer(call) => call.fmt(out),
            Request::Sample(call, steps) => write!(out, "tme_sample ({call}) {steps}"),
            Request::Draw(question, seed, count) => {
                write!(out, "tme_draw {} {seed} {count}", string(question))
            }
            Request::Parse(text) => write!(out, "tme_parse {}", string(text)),
            Request::Show(term) => write!(out, "tme_show ({term})"),
            Request::Rule(call) => write!(out, "tme_rule ({call})"),
            Request::Fair(question, call) => write!(out, "tme_fair {} ({call})", string(question)),
            Request::Generate(question, seed, count) => {
                write!(out, "tme_generate {} {seed} {count}", string(question))
            }
            Request::Check(call, answer) => write!(out, "tme_check ({call}) ({answer})"),
        }
    }
}

impl<'a> From<&'a Term> for Request<'a, &'a Term> {
    fn from(term: &'a Term) -> Self {
        match (term.head().unwrap_or_default(), term.parts()) {
            ("tme_sample", [call, Term::Int(steps)]) => Request::Sample(call, *steps),
            ("tme_draw", [Term::Str(question), Term::Int(seed), Term::Int(count)]) => {
                Request::Draw(question, *seed, *count)
            }
            ("tme_parse", [Term::Str(text)]) => Request::Parse(text),
            ("tme_show", [term]) => Request::Show(term),
            ("tme_rule", [call]) => Request::Rule(call),
            ("tme_fair", [Term::Str(question), call]) => Request::Fair(question, call),
            ("tme_generate", [Term::Str(question), Term::Int(seed), Term::Int(count)]) => {
                Request::Generate(question, *seed, *count)
            }
            ("tme_check", [call, answer]) => Request::Check(call, answer),
            _ => Request::Answer(term),
        }
    }
}
