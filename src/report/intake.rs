//! What intake has to say about a submission. Like all of the report, this is stored.

use serde::{Deserialize, Serialize};

use super::Status;

/// Who sent a submission, as the platform's file names tell.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Sender {
    pub platform: Platform,
    /// A student's, or a team's. Sites change its shape, so it is never parsed.
    pub name: String,
    /// Moodle's participant or group id, or Canvas's user id.
    pub number: Option<u64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Platform {
    Moodle,
    Canvas,
}

/// A guess that was made, or something else that a reader should know.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Note {
    Late,
}

/// Why there is no code to compile.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Cause {
    NoSource,
}

impl Cause {
    pub fn status(&self) -> Status {
        match self {
            Cause::NoSource => Status::Empty,
        }
    }
}
