//! Compiles programs and asks them calls. Nothing here knows an expected answer.

pub mod cache;
pub mod compiler;
pub mod hooks;
mod kernel;
#[cfg(target_os = "linux")]
pub mod launch;
mod memo;
mod prints;
mod process;
pub mod recording;
pub mod runner;
pub mod rustc;
#[cfg(feature = "instructor")]
pub mod salvage;
pub mod sandbox;
pub mod source;
pub mod teacher;
#[path = "../runtime/wire.rs"]
mod wire;

use serde::{Deserialize, Serialize};

pub use kernel::prefer_throughput;

/// A hash of this grader's own sources. A handout has none, and caches only what rustc makes.
pub const BUILD: &str = match option_env!("TME_BUILD") {
    Some(hash) => hash,
    None => "",
};

/// Elsewhere a child starts directly, and the grader's own watch is its only limit.
#[cfg(not(target_os = "linux"))]
pub mod launch {
    pub fn command(
        program: &std::path::Path,
        _: super::kernel::Ceilings,
        _: Option<super::sandbox::Role<'_>>,
    ) -> std::process::Command {
        std::process::Command::new(program)
    }

    pub fn intercept() {}
}

/// A call's printed answer, or why there is none.
pub type Outcome = Result<String, Stop>;

/// The ways in which a call gives no answer.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Stop {
    NotStarted,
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
}
