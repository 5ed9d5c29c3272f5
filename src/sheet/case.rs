//! A case: a call, a test, a run of a program or a lint, and what is expected of it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::lint::Lint;
use super::printed::{DIVERGES, PANICS};
use crate::error::Error;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Case {
    pub name: String,
    /// `file:line`
    pub place: String,
    pub origin: Origin,
    /// Whether it was drawn from the types, in a sheet with neither `generate.rs` nor `fairness.rs`: nobody has read it.
    pub is_unread: bool,
    pub kind: CaseKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    Public,
    Hidden,
    Generated,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum CaseKind {
    Call(Judgement),
    Test(Test),
    Run(Run),
    Lint(Lint),
}

/// A call and its answer. Terms are kept printed: that is how they are sent, compared and shown.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Judgement {
    pub call: String,
    pub expect: String,
}

/// One of the teacher's `#[test]`s.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Test {
    /// The root of its crate, such as `src/lib.rs` or `tests/api.rs`.
    pub root: String,
    pub name_in_crate: String,
    /// It passes if it does in each of these. Feedback shows only the first.
    pub copies: Vec<TestCopy>,
}

/// Whose text of a test is run, among which files.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TestCopy {
    /// As it was handed out.
    Public,
    /// With the solution's tests and the hidden files laid over the package.
    Hidden,
    /// As the student has it, where mending the test is the exercise.
    Students,
}

/// A run of the package's program, and how it must end.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Run {
    pub invocation: Invocation,
    pub stdout: String,
    pub status: i32,
}

/// What a program is given.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Invocation {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub args: Vec<String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub stdin: String,
    /// The text of each, by its path in the program's folder.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, String>,
}

impl Case {
    /// `None` for any other kind of case.
    pub fn call(&self) -> Option<&Judgement> {
        match &self.kind {
            CaseKind::Call(judgement) => Some(judgement),
            CaseKind::Test(_) | CaseKind::Run(_) | CaseKind::Lint(_) => None,
        }
    }

    /// `None` for a case that runs the code.
    pub fn lint(&self) -> Option<&Lint> {
        match &self.kind {
            CaseKind::Lint(lint) => Some(lint),
            CaseKind::Call(_) | CaseKind::Test(_) | CaseKind::Run(_) => None,
        }
    }

    /// A `forbid` earns nothing: it can only lose its group.
    pub fn is_forbid(&self) -> bool {
        matches!(self.lint(), Some(Lint::Forbid(_)))
    }

    /// For a case that is known to be a call, as every drawn or blamed one is.
    pub fn judgement(&self) -> &Judgement {
        self.call().expect("this case is a call")
    }

    /// What tells it from the other cases of a sheet: its call, or else its name.
    pub fn identity(&self) -> &str {
        self.call().map_or(&self.name, |judgement| &judgement.call)
    }
}

impl Judgement {
    /// False for a call that diverges or panics, which has no derivation.
    pub fn has_value(&self) -> bool {
        self.expect != DIVERGES && self.expect != PANICS
    }
}

/// A case without its `expect` or its `stdout`, which waits for `tme check --bless`.
#[derive(Debug, Clone)]
#[allow(dead_code, reason = "a handout reads only the error")]
pub struct Blank {
    /// The path of its file in the course.
    pub file: String,
    /// The offset in that file after which the missing key goes.
    pub after: usize,
    pub question: BlankQuestion,
    /// What the author is told on trying to grade with it.
    pub(super) error: Error,
}

/// What the solution is asked, to fill a blank.
#[derive(Debug, Clone)]
#[allow(dead_code, reason = "a handout has no solution to ask")]
pub enum BlankQuestion {
    Call(String),
    Run { invocation: Invocation, origin: Origin, has_status: bool },
}
