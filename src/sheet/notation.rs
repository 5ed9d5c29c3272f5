//! Reads calls and answers as a course writes them: with definitions, quotations and types.

use std::collections::BTreeMap;

use super::signature::{Mismatch, Signature};
use crate::term::{Scope, SyntaxError, Term};

/// The answer of a call that does not end. No term starts with `!`, so no value can be taken for it.
pub const DIVERGES: &str = "!Diverges";

/// An answer as a case file writes it.
pub fn spelled(answer: &str) -> &str {
    answer.trim_start_matches('!')
}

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
        self.signature.read_call(&self.term(text)?).map_err(|mismatch| locate(text, mismatch))
    }

    /// Reads what `call` is expected to answer.
    pub fn answer(&self, call: &Term, text: &str) -> Result<String, SyntaxError> {
        let written = self.term(text)?;
        match self.signature.value(&written, &self.signature.answers[call.head().expect("calls are checked")])
        {
            Ok(answer) => Ok(answer.to_string()),
            Err(_) if written == Term::ctor(spelled(DIVERGES), Vec::new()) => Ok(DIVERGES.to_owned()),
            Err(mismatch) => Err(locate(text, mismatch)),
        }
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
