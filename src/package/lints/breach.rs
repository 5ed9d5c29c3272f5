//! What comes of reading a student's code.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::rust::component::Silence;
use crate::rust::source::Line;

/// A line that breaks a lint or a `forbid`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Breach {
    pub line: Line,
    /// Such as `clippy::needless_return`, `rustfmt`, `loops` or `slice::sort`.
    pub name: String,
    /// What clippy says, or the lines that rustfmt would change, as a diff.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub message: String,
}

/// A breach, placed in the code that was read. It is not yet known whether the student answers for it.
#[derive(PartialEq)]
pub(super) struct Sighting {
    pub file: String,
    pub bytes: Range<usize>,
    pub line: u32,
    pub name: String,
    pub message: String,
}

/// Why some code could not be judged.
pub enum Unjudged {
    /// It holds the errors. The text is empty where the report already has them.
    DoesNotCompile(String),
    Silence(Silence),
    /// It is no fault of the student's.
    Fault(Error),
}

/// What was `found`, where code that does not compile is no reason to stop.
pub(super) fn nothing_unless_it_compiles<T>(found: Result<Vec<T>, Unjudged>) -> Result<Vec<T>, Unjudged> {
    match found {
        Err(Unjudged::DoesNotCompile(_)) => Ok(Vec::new()),
        other => other,
    }
}

impl From<Error> for Unjudged {
    fn from(error: Error) -> Unjudged {
        Unjudged::Fault(error)
    }
}

impl From<Silence> for Unjudged {
    fn from(silence: Silence) -> Unjudged {
        Unjudged::Silence(silence)
    }
}
