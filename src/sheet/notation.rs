//! Reads calls and answers as a course writes them: with definitions, quotations and types.

use std::collections::BTreeMap;

use super::signature::Signature;
use super::value::{Mismatch, Style};
use crate::term::{Scope, SyntaxError, Term};

/// The answer of a call that does not end. No term starts with `!`, so no value can be taken for it.
pub const DIVERGES: &str = "!Diverges";
/// That of a call that panics.
pub const PANICS: &str = "!Panics";

/// An answer as a case file writes it.
pub fn spelled(answer: &str) -> &str {
    answer.trim_start_matches('!')
}

/// The readers that lie outside this module.
#[derive(Clone, Copy)]
pub struct Readers<'a> {
    /// The sheet's own parser.
    pub quote: &'a dyn Fn(&str) -> Result<Term, String>,
    pub rust: fn(&str, &Scope<'_>) -> Result<Term, SyntaxError>,
}

pub struct Notation<'a> {
    pub signature: &'a Signature,
    pub style: Style,
    pub readers: Readers<'a>,
    pub defines: BTreeMap<String, Term>,
}

impl Notation<'_> {
    pub fn term(&self, text: &str) -> Result<Term, SyntaxError> {
        self.read(text, |term, _| Ok(term.clone()))
    }

    pub fn call(&self, text: &str) -> Result<Term, SyntaxError> {
        self.read(text, |term, style| self.signature.read_call(term, style))
    }

    /// Reads what `call` is expected to answer.
    pub fn answer(&self, call: &Term, text: &str) -> Result<String, SyntaxError> {
        let of = &self.signature.answers[call.head().expect("calls are checked")];
        self.read(text, |term, style| {
            let stop =
                [DIVERGES, PANICS].into_iter().find(|stop| *term == Term::ctor(spelled(stop), Vec::new()));
            self.signature
                .value(term, of, style)
                .map(|value| value.to_string())
                .or_else(|mismatch| stop.map(str::to_owned).ok_or(mismatch))
        })
    }

    fn read<T>(
        &self,
        text: &str,
        typed: impl Fn(&Term, Style) -> Result<T, Mismatch>,
    ) -> Result<T, SyntaxError> {
        let scope =
            Scope { define: &|name: &str| self.defines.get(name).cloned(), quote: self.readers.quote };
        let read = |style: Style| {
            let term = if style == Style::Rust {
                (self.readers.rust)(text, &scope)
            } else {
                Term::parse_in(text, &scope)
            };
            typed(&term?, style).map_err(|mismatch| locate(text, mismatch))
        };
        read(self.style).map_err(|mut bad| {
            let (other, hint) = match self.style {
                Style::Rust => {
                    (Style::Ocaml, "OCaml's notation, but the sheet has Rust's, as in `f(&[1, 2], Some(3))`")
                }
                Style::Ocaml => {
                    (Style::Rust, "Rust's notation, but the sheet has OCaml's, as in `f [1; 2] (Some 3)`")
                }
            };
            if read(other).is_ok() {
                bad.message += &format!(". This is {hint}; `notation` in sheet.toml chooses");
            }
            bad
        })
    }
}

/// Terms keep no positions: marks the faulty part where it is written once, else everything.
fn locate(text: &str, mismatch: Mismatch) -> SyntaxError {
    let spellings = [Some(mismatch.term.to_string()), mismatch.term.head().map(str::to_owned)];
    let only = |spelling: String| match text.match_indices(&spelling).collect::<Vec<_>>()[..] {
        [(start, _)] => Some(start..start + spelling.len()),
        _ => None,
    };
    let span = spellings.into_iter().flatten().find_map(only).unwrap_or(0..text.len());
    SyntaxError { span, message: mismatch.message }
}
