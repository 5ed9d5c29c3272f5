//! Starts, confines and asks a program. Nothing here knows source code or an expected answer.

mod capture;
mod command;
mod guest;
#[cfg(target_os = "linux")]
pub mod launch;
mod memo;
pub mod os;
mod process;
mod program;
mod runner;
#[path = "../runtime/wire.rs"]
mod wire;

use serde::{Deserialize, Serialize};

pub use crate::cache::policy::Role;
pub use command::Ending;
pub use guest::{Confine, Guest};
pub use process::Capture;
pub use program::Program;
pub use runner::{Runner, Stops};

/// Elsewhere a child starts directly, and the grader's own watch is its only limit.
#[cfg(not(target_os = "linux"))]
pub mod launch {
    pub fn command(
        program: &std::path::Path,
        _: super::os::Ceilings,
        _: Option<super::Guest<'_>>,
    ) -> std::process::Command {
        std::process::Command::new(program)
    }

    pub fn intercept(_: Option<super::Confine>) {}
}

/// How often something is tried while the machine gets in its way. After that it is a fault of the grader.
pub const ATTEMPTS: usize = 3;

/// In how many orders a call that makes a hash table is tried.
pub const HASH_SEEDS: u8 = 8;

pub enum Attempt<T> {
    Done(T),
    /// The child was stopped, killed or starved from outside, as this says. That tells nothing of its code.
    Disturbed(String),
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
}

impl Stop {
    /// For what is not there to be asked.
    pub const MISSING: Stop = Stop::NotStarted { at: None };

    fn ends_the_process(&self) -> bool {
        !matches!(self, Stop::NotStarted { .. } | Stop::Panic { .. })
    }

    /// The file and the line of a panic or a `todo!()`.
    pub fn place(&self) -> Option<(&str, u32)> {
        match self {
            Stop::NotStarted { at: Some((file, line)) } | Stop::Panic { file, line, .. } => {
                Some((file, *line))
            }
            _ => None,
        }
    }
    /// Whether this is how a call that does not end comes to an end.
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
}
