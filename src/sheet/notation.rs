//! Reads calls and answers as a course writes them: with definitions, quotations and types.

use std::collections::BTreeMap;

use super::signature::{Mismatch, Signature};
use crate::term::{Scope, SyntaxError, Term};

/// The answer of a call that does not end.
pub const DIVERGES: &str = "Diverges";

pub struct Notation<'a> {
    pub signature: &'a Signature,
    /// The sheet's own parser.
    pub quote: &'a dyn Fn(&str) -> Result<Term, String>,
    pub defines: BTreeMap<String, Term>,
}

impl Notation<'_> {
    pub fn term(&self, text: &str) -> Result<Term, SyntaxError> {
        let define = &|name: &str| self.defines.get(name).cloned();
        Term::parse_in(text, &Scope { define, quote: self.quote })
    }

    pub fn call(&self, text: &str) -> Result<Term, SyntaxError> {
        let call = self.term(text)?;
        self.signature.check_call(&call).map_err(|mismatch| locate(text, mismatch))?;
        Ok(call)
    }

    /// Reads what `call` is expected to answer.
    pub fn answer(&self, call: &Term, text: &str) -> Result<Term, SyntaxError> {
        let answer = self.term(text)?;
        if answer != Term::ctor(DIVERGES, Vec::new()) {
            let expected = &self.signature.answers[call.head().expect("calls are checked")];
            self.signature.check(&answer, expected).map_err(|mismatch| locate(text, mismatch))?;
        }
        Ok(answer)
    }
}

/// Terms keep no positions: marks the faulty part where it is written once, else everything.
fn locate(text: &str, mismatch: Mismatch<'_>) -> SyntaxError {
    let spellings = [Some(mismatch.term.to_string()), mismatch.term.head().map(str::to_owned)];
    let only = |spelling: String| match text.match_indices(&spelling).collect::<Vec<_>>()[..] {
        [(start, _)] => Some(start..start + spelling.len()),
        _ => None,
    };
    let span = spellings.into_iter().flatten().find_map(only).unwrap_or(0..text.len());
    SyntaxError { span, message: mismatch.message }
}
