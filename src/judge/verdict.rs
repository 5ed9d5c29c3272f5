//! The verdict on one call.

use std::mem::discriminant;

use serde::{Deserialize, Serialize};

use crate::package::lints::Breach;
use crate::run::Stop;

/// Why a case did not pass.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Verdict {
    WrongAnswer {
        actual: String,
    },
    /// By the sheet's checker. There is no reason when the answer ran it into a limit.
    Rejected {
        actual: String,
        reason: Option<String>,
    },
    /// A handout cannot run the checker.
    Unchecked,
    /// An earlier case ran into a limit.
    Skipped,
    /// A test panicked in the teacher's own text.
    FailedAssertion {
        #[serde(default, skip_serializing_if = "String::is_empty")]
        message: String,
        /// Those of an `assert_eq!`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        sides: Option<Sides>,
    },
    /// A test failed without a panic, as one that returns an `Err` does.
    FailedTest,
    /// A `#[should_panic]` test did not panic, or not with the `expected` words. Those are in their quotes.
    WrongPanic {
        expected: String,
        actual: Option<String>,
    },
    /// A public test passes, but not as the hidden files have it.
    FailsHiddenCopy,
    /// A test, or the package's program, cannot be built with the submission.
    DoesNotCompile {
        errors: String,
    },
    /// rustc ran into its limits as it built a test, or the package's program.
    CompilerLimit,
    /// A program printed something else, or ended with another status.
    WrongOutput {
        stdout: String,
        status: i32,
        expected_status: i32,
    },
    /// Clippy warns of these lines, or rustfmt would change them. `more` are not shown.
    BreaksLint {
        breaches: Vec<Breach>,
        more: usize,
    },
    /// These lines hold what the group forbids.
    Forbidden {
        breaches: Vec<Breach>,
        more: usize,
    },
    /// Lints need code that compiles as it is.
    NotLinted {
        #[serde(default, skip_serializing_if = "String::is_empty")]
        errors: String,
    },
    /// The lints pass, but no other group has earned anything.
    NotCountedYet,
    /// In a handout, the student's toolchain lacks clippy or rustfmt.
    MissingComponent {
        component: String,
    },
    #[serde(untagged)]
    Stopped(Stop),
}

/// As `Debug` prints them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sides {
    pub left: String,
    pub right: String,
}

impl Verdict {
    pub fn is_not_started(&self) -> bool {
        matches!(self, Verdict::Stopped(Stop::NotStarted { cut: false, .. }))
    }

    /// Whether it reached code that a repair took out. The judge takes that for a `todo!()`; only a report knows.
    pub fn is_cut(&self) -> bool {
        matches!(self, Verdict::Stopped(Stop::NotStarted { cut: true, .. }))
    }

    /// Whether a handout leaves the case to grading.
    pub fn is_unchecked(&self) -> bool {
        matches!(self, Verdict::Unchecked | Verdict::MissingComponent { .. })
    }

    /// What the code answered, if it did.
    pub fn answer(&self) -> Option<&str> {
        match self {
            Verdict::WrongAnswer { actual } | Verdict::Rejected { actual, .. } => Some(actual),
            _ => None,
        }
    }

    /// Whether both are the same way to fail, whatever the details.
    pub fn is_like(&self, other: &Verdict) -> bool {
        match (self, other) {
            (Verdict::Stopped(one), Verdict::Stopped(other)) => discriminant(one) == discriminant(other),
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// Whether the code ran out of time, stack or memory.
    pub fn is_exhaustion(&self) -> bool {
        matches!(self, Verdict::Stopped(stop) if stop.is_exhaustion())
    }

    /// Whether the answer ran the checker into a limit.
    pub fn exhausts_the_checker(&self) -> bool {
        matches!(self, Verdict::Rejected { reason: None, .. })
    }

    /// Whether the code did something wrong, as opposed to nothing.
    pub fn is_fault(&self) -> bool {
        let did_nothing = matches!(
            self,
            Verdict::Skipped | Verdict::NotCountedYet | Verdict::Stopped(Stop::NotStarted { .. })
        );
        !did_nothing && !self.is_unchecked()
    }
}
