//! The verdict on one call.

use std::mem::discriminant;

use serde::{Deserialize, Serialize};

use super::Judge;
use crate::error::Result;
use crate::reference::Ruling;
use crate::run::{Outcome, Record, Stop, Voice};
use crate::sheet::{DIVERGES, Judgement};

/// Once answers have run the checker into a limit this often, further ones are skipped.
const EXHAUSTED_CHECKS: usize = 4;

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
    #[serde(untagged)]
    Stopped(Stop),
}

impl Verdict {
    pub const NOT_STARTED: Verdict = Verdict::Stopped(Stop::NotStarted);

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

    /// Whether the code did something wrong, as opposed to nothing.
    pub fn is_fault(&self) -> bool {
        !matches!(self, Verdict::Unchecked | Verdict::Skipped | Verdict::Stopped(Stop::NotStarted))
    }
}

impl Judge<'_> {
    /// Each call's verdict and prints. There are fewer than calls when the runner gave up.
    pub(super) fn ask(
        &mut self,
        asked: &[&Judgement],
        voice: Voice,
        enough: impl Fn(Record) -> bool,
    ) -> Result<Vec<(Option<Verdict>, String)>> {
        let calls: Vec<&str> = asked.iter().map(|judgement| judgement.call.as_str()).collect();
        let replies = asked.iter().zip(self.runner.ask(&calls, voice, enough)?);
        replies.map(|(asked, reply)| Ok((self.verdict(asked, reply.outcome)?, reply.prints))).collect()
    }

    /// `None` when `outcome` is the expected one.
    fn verdict(
        &mut self,
        Judgement { call, expect }: &Judgement,
        outcome: Outcome,
    ) -> Result<Option<Verdict>> {
        let compare = &self.sheet.compare;
        Ok(match outcome {
            Ok(actual) if compare.is_checked(call) => self.check(call, actual)?,
            Ok(actual) if expect == DIVERGES && compare.gives_up(&actual) => None,
            Ok(actual) if expect != DIVERGES && compare.accepts(call, expect, &actual) => None,
            Ok(actual) => {
                // A `HashSet` gives another order on every run, and a report must not.
                let actual = if compare.is_set(call) { compare.canonical(call, &actual) } else { actual };
                Some(Verdict::WrongAnswer { actual: cut(actual, expect.len()) })
            }
            Err(stop) if expect == DIVERGES && stop.is_exhaustion() => None,
            Err(stop) => Some(Verdict::Stopped(stop)),
        })
    }

    fn check(&mut self, call: &str, actual: String) -> Result<Option<Verdict>> {
        if self.exhausted_checks == EXHAUSTED_CHECKS {
            return Ok(Some(Verdict::Skipped));
        }
        // A program can write anything on the answer channel; the checker gets only what it expects.
        let answer = actual.parse().ok().filter(|answer| self.sheet.signature.is_answer(call, answer));
        let Some(answer) = answer else { return Ok(Some(Verdict::Stopped(Stop::Crash { signal: None }))) };
        let reason = match self.stand_in.as_mut().unwrap_or(&mut self.reference).check(call, &answer)? {
            Ruling::Accepted => return Ok(None),
            Ruling::Unknown => return Ok(Some(Verdict::Unchecked)),
            Ruling::Rejected(why) => Some(cut(why, 0)),
            Ruling::Exhausted => None,
        };
        self.exhausted_checks += usize::from(reason.is_none());
        Ok(Some(Verdict::Rejected { actual: cut(actual, 0), reason }))
    }
}

/// Enough to show where it goes wrong; a class of runaway answers would fill the memory.
fn cut(mut text: String, expected: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(expected + 1000) {
        text.replace_range(end.., "…");
    }
    text
}
