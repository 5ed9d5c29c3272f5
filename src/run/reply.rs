//! What comes of asking a program one call.

use serde::{Deserialize, Serialize};

/// In how many orders a call that makes a hash table is tried.
pub const HASH_SEEDS: u8 = 8;

/// What is kept of a call, beside its answer.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Capture {
    Prints,
    Nothing,
    /// The frames of a panic, as `file:line`.
    Backtrace,
}

/// A call's printed answer, or why there is none.
pub type Outcome = Result<String, Stop>;

/// The ways in which a call gives no answer.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Stop {
    NotStarted {
        /// The file and the line of the `todo!()`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        at: Option<(String, u32)>,
        /// Whether a repair put it there, for code that is broken or missing. `at` is then the line to mend.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        cut: bool,
    },
    Panic {
        message: String,
        file: String,
        line: u32,
    },
    StackOverflow,
    TimeLimit,
    MemoryLimit,
    EarlyExit {
        code: i32,
    },
    /// An abort, a bad memory access, or nonsense on the answer channel.
    Crash {
        signal: Option<i32>,
    },
    AnswerTooLarge,
    /// A test or a program asked for a socket or a child process.
    Refused,
}

impl Stop {
    /// For what is not there to be asked.
    pub const MISSING: Stop = Stop::NotStarted { at: None, cut: false };

    pub(super) fn ends_the_process(&self) -> bool {
        !matches!(self, Stop::NotStarted { .. } | Stop::Panic { .. })
    }

    /// The file and the line of a panic or a `todo!()`.
    pub fn place(&self) -> Option<(&str, u32)> {
        match self {
            Stop::NotStarted { at: Some((file, line)), .. } => Some((file, *line)),
            Stop::Panic { file, line, .. } => Some((file, *line)),
            _ => None,
        }
    }

    /// Whether the call ran out of stack, time or memory, as an endless one does.
    pub fn is_exhaustion(&self) -> bool {
        matches!(self, Stop::StackOverflow | Stop::TimeLimit | Stop::MemoryLimit)
    }
}

/// What came of one call.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Reply {
    pub outcome: Outcome,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub prints: String,
    /// Whether the call made a `HashMap` or a `HashSet`, whose order is chosen by the runner's `hash_seed`.
    #[serde(default)]
    pub hashed: bool,
    /// Whether an earlier panic may have caused it, by leaving a lock poisoned or a counter high.
    #[serde(skip)]
    pub is_suspect: bool,
    /// Whether it was stopped before it had used the whole time limit.
    #[serde(skip)]
    pub was_cut_short: bool,
}
