//! How far a submission got, and what stopped it.

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::intake::Cause;
use crate::rust::Repair;
use crate::sheet::Points;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Graded,
    PartlyBuilt,
    BuildFailed,
    Empty,
    Refused,
    GraderError,
}

/// What kept a submission, or part of it, from running.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Problem {
    DoesNotCompile {
        errors: String,
        /// The file and the line of the first error.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        at: Option<(String, u32)>,
    },
    PartlyBuilt {
        errors: String,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        repairs: Vec<Repair>,
        /// It is already taken off the score.
        #[serde(default, skip_serializing_if = "is_default")]
        penalty: Points,
    },
    NoSolution {
        trait_name: String,
    },
    DoesNotLink,
    CompilerLimit {
        /// How much processor time the compiler had.
        #[serde(default = "seconds_of_older_results")]
        seconds: u64,
    },
    GraderError {
        message: String,
    },
    #[serde(untagged)]
    Intake(Cause),
}

fn seconds_of_older_results() -> u64 {
    10
}

impl Problem {
    /// Whether there may be work that nobody has looked at.
    pub fn leaves_no_mark(&self) -> bool {
        match self {
            Problem::GraderError { .. } => true,
            Problem::Intake(Cause::NoSource { files }) => !files.is_empty(),
            Problem::Intake(Cause::BlankSource { .. } | Cause::OutsideCrates { .. }) => false,
            Problem::Intake(_) => true,
            _ => false,
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Problem::DoesNotCompile { .. }
            | Problem::NoSolution { .. }
            | Problem::DoesNotLink
            | Problem::CompilerLimit { .. } => Status::BuildFailed,
            Problem::PartlyBuilt { .. } => Status::PartlyBuilt,
            Problem::Intake(cause) => cause.status(),
            Problem::GraderError { .. } => Status::GraderError,
        }
    }
}

impl Cause {
    pub fn status(&self) -> Status {
        match self {
            Cause::NoSource { .. }
            | Cause::OtherLanguage { .. }
            | Cause::BlankSource { .. }
            | Cause::NotText { .. } => Status::Empty,
            Cause::SeveralCandidates { .. }
            | Cause::UnplacedFile { .. }
            | Cause::UnreadableArchive { .. }
            | Cause::UnreadableClone { .. }
            | Cause::OverLimit { .. } => Status::Refused,
            Cause::OutsideCrates { .. } => Status::BuildFailed,
        }
    }
}
