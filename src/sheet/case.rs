//! A case: a call, and the answer that is expected of it.

use serde::{Deserialize, Serialize};

use super::printed::{DIVERGES, PANICS};
use crate::error::Error;

#[derive(Debug, Clone)]
pub struct Case {
    pub name: String,
    /// `file:line`
    pub place: String,
    pub origin: Origin,
    /// Whether it was drawn from the types, in a sheet with neither `generate.rs` nor `fairness.rs`: nobody has read it.
    pub is_unread: bool,
    pub judgement: Judgement,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Public,
    Hidden,
    Generated,
}

/// A call and its answer. Terms are kept printed: that is how they are sent, compared and shown.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Judgement {
    pub call: String,
    pub expect: String,
}

impl Judgement {
    /// False for a call that diverges or panics, which has no derivation.
    pub fn has_value(&self) -> bool {
        self.expect != DIVERGES && self.expect != PANICS
    }
}

/// A case without its `expect`, which waits for `tme check --bless`.
#[derive(Debug, Clone)]
#[allow(dead_code, reason = "a handout reads only the error")]
pub struct Blank {
    /// The path of its file in the course.
    pub file: String,
    /// The offset in that file at which its `call` ends.
    pub after: usize,
    pub call: String,
    /// What the author is told on trying to grade with it.
    pub(super) error: Error,
}
