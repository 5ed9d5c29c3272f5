//! Reads calls and answers as a course writes them: with definitions, quotations and types.

use std::collections::BTreeMap;
use std::ops::Range;

use super::misreading;
use super::printed::{DIVERGES, PANICS, spelled};
use super::signature::{Signature, Type};
use super::value::{Mismatch, Style};
use crate::language::say;
use crate::term::{Misreading, Scope, SyntaxError, Term};

const RUST_EXAMPLE: &str = "f(&[1, 2], Some(3))";
const OCAML_EXAMPLE: &str = "f [1; 2] (Some 3)";

/// The readers that lie outside this module.
#[derive(Clone, Copy)]
pub struct Readers<'a> {
    /// The sheet's own parser, for a quotation in its concrete syntax.
    pub quote: &'a dyn Fn(&str) -> Result<Term, String>,
    /// The reader of Rust's notation.
    pub rust: ReadRust,
}

type ReadRust = fn(&str, &Scope<'_>) -> Result<Term, SyntaxError>;

impl Style {
    pub fn parse(self, text: &str, scope: &Scope<'_>, rust: ReadRust) -> Result<Term, SyntaxError> {
        match self {
            Style::Rust => rust(text, scope),
            Style::Ocaml => Term::read_in(text, scope).map_err(worded),
        }
    }
}

#[derive(Clone)]
pub struct Notation<'a> {
    pub signature: &'a Signature,
    pub style: Style,
    pub readers: Readers<'a>,
    /// The terms that the file being read has named so far.
    pub defines: BTreeMap<String, Term>,
}

impl<'a> Notation<'a> {
    pub(super) fn new(signature: &'a Signature, style: Style, readers: Readers<'a>) -> Notation<'a> {
        Notation { signature, style, readers, defines: BTreeMap::new() }
    }

    /// Reads a term of any type.
    pub fn term(&self, text: &str) -> Result<Term, SyntaxError> {
        self.with_hint(|style| self.parse(text, style))
    }

    pub fn call(&self, text: &str) -> Result<Term, SyntaxError> {
        // This comes first: `Stack::new()` would be read as an empty list, and its arguments may be no terms.
        let function = text.split('(').next().unwrap_or_default().trim_end();
        if let Some(message) = self.signature.out_of_reach(function.trim_start()) {
            return Err(SyntaxError { span: 0..function.len(), message });
        }
        self.with_hint(|style| self.call_in(text, style))
    }

    /// Reads what `call` is expected to answer, and gives it printed.
    pub fn answer(&self, call: &Term, text: &str) -> Result<String, SyntaxError> {
        let function = call.head().expect("calls are checked");
        let of = &self.signature.answers[function];
        self.with_hint(|style| self.answer_in(text, of, style))
    }

    /// Reads in the sheet's notation. If that fails and the other notation would do, the error says so.
    fn with_hint<T>(&self, read: impl Fn(Style) -> Result<T, SyntaxError>) -> Result<T, SyntaxError> {
        let mut error = match read(self.style) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        let other = match self.style {
            Style::Rust => Style::Ocaml,
            Style::Ocaml => Style::Rust,
        };
        if read(other).is_ok() {
            error.message += &hint_about(other);
        }
        Err(error)
    }

    fn parse(&self, text: &str, style: Style) -> Result<Term, SyntaxError> {
        let define = |name: &str| self.defines.get(name).cloned();
        let scope = Scope { define: &define, quote: self.readers.quote };
        style.parse(text, &scope, self.readers.rust)
    }

    fn call_in(&self, text: &str, style: Style) -> Result<Term, SyntaxError> {
        let term = self.parse(text, style)?;
        self.signature.read_call(&term, style).map_err(|mismatch| locate(text, mismatch))
    }

    /// `Diverges` and `Panics` have their special meaning only where they are not values of the type.
    fn answer_in(&self, text: &str, of: &Type, style: Style) -> Result<String, SyntaxError> {
        let term = self.parse(text, style)?;
        let mismatch = match self.signature.value(&term, of, style) {
            Ok(value) => return Ok(value.to_string()),
            Err(mismatch) => mismatch,
        };
        for special in [DIVERGES, PANICS] {
            if term == Term::ctor(spelled(special), Vec::new()) {
                return Ok(special.to_owned());
            }
        }
        Err(locate(text, mismatch))
    }
}

fn worded(bad: Misreading) -> SyntaxError {
    SyntaxError { span: bad.span, message: misreading::message(&bad.kind) }
}

/// It ends the error about a text that is `written` in the notation which the sheet does not have.
fn hint_about(written: Style) -> String {
    match written {
        Style::Ocaml => say!(
            ". This is OCaml's notation, but the sheet has Rust's, as in `{RUST_EXAMPLE}`; `notation` in sheet.toml chooses",
            ". C'est la notation d'OCaml, or le sujet suit celle de Rust, comme dans `{RUST_EXAMPLE}` ; elle est fixée par `notation` dans sheet.toml"
        ),
        Style::Rust => say!(
            ". This is Rust's notation, but the sheet has OCaml's, as in `{OCAML_EXAMPLE}`; `notation` in sheet.toml chooses",
            ". C'est la notation de Rust, or le sujet suit celle d'OCaml, comme dans `{OCAML_EXAMPLE}` ; elle est fixée par `notation` dans sheet.toml"
        ),
    }
}

fn locate(text: &str, mismatch: Mismatch) -> SyntaxError {
    let span = span_of(&mismatch.term, text).unwrap_or(0..text.len());
    SyntaxError { span, message: mismatch.message }
}

/// Terms keep no positions, so a term is looked for by its spelling, and then by its name alone.
fn span_of(term: &Term, text: &str) -> Option<Range<usize>> {
    if let Some(span) = only_place(&term.to_string(), text) {
        return Some(span);
    }
    only_place(term.head()?, text)
}

/// Where `spelling` stands in `text`, if it is there just once.
fn only_place(spelling: &str, text: &str) -> Option<Range<usize>> {
    if text.matches(spelling).count() != 1 {
        return None;
    }
    let start = text.find(spelling)?;
    Some(start..start + spelling.len())
}
