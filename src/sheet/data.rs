//! A whole sheet, once it is read.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::case::{Blank, Case};
use super::compare::Compare;
use super::document::Document;
use super::limits::Budget;
use super::notation::{Notation, Readers};
use super::points::Points;
use super::printed::{spelled, with_quotations};
use super::question::{Group, Question};
use super::signature::{Signature, Type};
use super::translation::Translations;
use super::value::Style;
use crate::error::{Result, suggest};
use crate::language::Language;

#[derive(Debug, Clone)]
pub struct Sheet {
    pub name: String,
    pub title: String,
    /// What a call may use.
    pub budget: Budget,
    /// What a test or a run may use.
    pub process_budget: Budget,
    pub compare: Compare,
    pub signature: Signature,
    pub style: Style,
    /// Whether generated cases come from the types, and not from a `generate.rs`.
    pub draws_from_types: bool,
    /// Whether it has a concrete syntax, in which not every string is a name.
    pub has_syntax: bool,
    /// The text of each rule, by name.
    pub rules: BTreeMap<String, String>,
    /// What must be checked where a rule does not apply, and what a checker wants of a function.
    pub checks: BTreeMap<String, String>,
    /// The language in which its own texts are written.
    #[allow(dead_code, reason = "only `tme check` reads it")]
    pub language: Language,
    pub translations: Translations,
    pub questions: Vec<Question>,
    /// The tags of those functions. It stays the same when a filter or a handout leaves those cases out.
    pub functions_with_written_cases: BTreeSet<String>,
    /// Whether code that does not compile is repaired.
    pub partial_build: bool,
    /// What a repair costs, beyond the code that is cut.
    pub build_penalty: Points,
    /// Whether feedback shows answers in concrete syntax even where the call has none.
    pub quote_answers: bool,
    /// Equal for two sheets that mark alike. It is set once the generated cases are in.
    pub digest: String,
    pub mistakes: Vec<Mistake>,
    /// The cases that have no `expect` yet.
    pub blanks: Vec<Blank>,
}

/// A wrong solution that has a name, as a student is told of it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Mistake {
    pub name: String,
    /// A short phrase that people read in place of the name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// The rule that it breaks.
    pub rule: Option<String>,
    pub explanation: String,
}

impl Sheet {
    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.questions.iter().flat_map(|question| &question.groups)
    }

    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        self.groups().flat_map(|group| &group.cases)
    }

    /// Its cases that are calls.
    pub fn calls(&self) -> impl Iterator<Item = &Case> {
        self.groups().flat_map(Group::calls)
    }

    /// Makes every group ask for no generated case, as in a handout.
    pub fn without_generated(&mut self) {
        for question in &mut self.questions {
            for group in &mut question.groups {
                group.generated = 0;
            }
        }
    }

    /// Fails on the first case that has no `expect`.
    pub fn require_expectations(&self) -> Result<()> {
        match self.blanks.first() {
            Some(blank) => Err(blank.error.clone()),
            None => Ok(()),
        }
    }

    /// Checks the name of a rule. Any name will do as long as the sheet lists no rules.
    pub fn rule(&self, name: &Spanned<String>, document: &Document) -> Result<String> {
        let rule = name.get_ref();
        if self.rules.is_empty() || self.rules.contains_key(rule) {
            return Ok(rule.clone());
        }
        let hint = suggest(rule, self.rules.keys().map(String::as_str));
        Err(document.error(name.span(), format!("unknown rule `{rule}`; {hint}")))
    }

    /// What reads calls and answers in the sheet's notation.
    pub fn notation<'a>(&'a self, readers: Readers<'a>) -> Notation<'a> {
        Notation::new(&self.signature, self.style, readers)
    }

    /// A call in the sheet's notation. Its quotations stay as they are.
    pub fn written_call(&self, call: &str) -> String {
        self.written(call, &Type::Call)
    }

    /// An answer to `call` in the sheet's notation. A text that is not a term is left as it is.
    pub fn written_answer(&self, call: &str, answer: &str) -> String {
        self.written(answer, self.signature.answer(call))
    }

    fn written(&self, printed: &str, of: &Type) -> String {
        if self.style == Style::Rust
            && let Some(term) = with_quotations(printed)
        {
            return self.signature.in_rust(&term, of);
        }
        spelled(printed).to_owned()
    }
}
