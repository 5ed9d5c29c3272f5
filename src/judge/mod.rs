//! Decides each case, outside the student's process. No wording lives here.

mod trials;

use serde::{Deserialize, Serialize};

pub use trials::{Trial, try_cases};

use crate::run::{Outcome, Stop};
use crate::sheet::{Compare, DIVERGES};

/// Why a case did not pass.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Verdict {
    WrongAnswer {
        actual: String,
    },
    /// An earlier case of the group ran into a limit.
    Skipped,
    #[serde(untagged)]
    Stopped(Stop),
}

impl Verdict {
    pub const NOT_STARTED: Verdict = Verdict::Stopped(Stop::NotStarted);
}

/// `None` when `outcome` is what `expect` asks of `call`.
pub fn verdict(compare: &Compare, call: &str, expect: &str, outcome: Outcome) -> Option<Verdict> {
    match outcome {
        Ok(actual) if expect == DIVERGES && compare.gives_up(&actual) => None,
        Ok(actual) if expect != DIVERGES && compare.accepts(call, expect, &actual) => None,
        Ok(mut actual) => {
            // Enough to show where it goes wrong; a class of runaway answers would fill the memory.
            if let Some((end, _)) = actual.char_indices().nth(expect.len() + 1000) {
                actual.replace_range(end.., "…");
            }
            Some(Verdict::WrongAnswer { actual })
        }
        Err(stop) if expect == DIVERGES && stop.is_exhaustion() => None,
        Err(stop) => Some(Verdict::Stopped(stop)),
    }
}
