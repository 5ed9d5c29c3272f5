//! The report of one case that did not pass.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use crate::judge::Verdict;
pub use crate::rust::source::Line;
use crate::sheet::Invocation;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Failure {
    /// `None` for a generated case.
    pub case: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: FailureKind,
    /// In concrete syntax, where the sheet has one. It is empty for a test or a run.
    pub call: String,
    pub expected: Expected,
    pub verdict: Verdict,
    #[serde(default, skip_serializing_if = "is_default")]
    pub prints: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blame: Option<Blame>,
    /// What a checker wants, if the sheet says.
    #[serde(default, skip_serializing_if = "is_default")]
    pub behaviour: String,
    /// The student's line that led to a panic or a `todo!()`, and on request those that called it. For an
    /// assertion that fails, its lines in the teacher's test.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lines: Vec<Line>,
}

/// The kind of case that failed.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FailureKind {
    #[default]
    Call,
    Test,
    /// With what the program was given.
    Run(Invocation),
    /// One of a group's `lints`, or its `forbid`.
    Lint,
}

/// The inference at which a failure starts: right premises, wrong conclusion.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Blame {
    pub rule: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: BlameKind,
    /// The rule's text, or the check that is missing.
    pub statement: String,
    /// The later rules without which it never fails, and the text of each.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub partners: BTreeMap<String, String>,
    pub premises: Vec<Premise>,
    pub call: String,
    pub expected: Expected,
    pub verdict: Verdict,
}

/// What the blamed step should have done.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BlameKind {
    #[default]
    ApplyRule,
    /// Give the error of a premise.
    PassError,
    /// Give an error of its own.
    Check,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Premise {
    pub call: String,
    pub answer: Expected,
}

/// What a call should answer.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Expected {
    /// Whatever the sheet's checker accepts. The name is how format 1 spells it; no view prints that.
    #[serde(rename = "any answer that behaves as it should")]
    Checked,
    #[serde(untagged)]
    Answer(String),
}
