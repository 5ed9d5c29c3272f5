//! The verdict on one call.

use std::mem::discriminant;

use serde::Serialize;

use super::Judge;
use crate::error::Result;
use crate::reference::Ruling;
use crate::run::{HASH_SEEDS, Outcome, Record, Reply, Stop, Voice};
use crate::sheet::{DIVERGES, Judgement, PANICS};

/// Once answers have run the checker into a limit this often, the rest of their batch is skipped.
const EXHAUSTED_CHECKS: usize = 4;
/// How many characters of an answer are kept, beyond the length of the expected one.
const SHOWN: usize = 1000;

/// What came of asking one call.
pub(super) struct Answered {
    /// `None` when it is right.
    pub verdict: Option<Verdict>,
    pub prints: String,
    hashed: bool,
    pub depends_on_order: bool,
}

/// Why a case did not pass.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(not(feature = "handout"), derive(serde::Deserialize))]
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
    pub fn is_not_started(&self) -> bool {
        matches!(self, Verdict::Stopped(Stop::NotStarted { .. }))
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

    /// Whether the code did something wrong, as opposed to nothing.
    pub fn is_fault(&self) -> bool {
        !matches!(self, Verdict::Unchecked | Verdict::Skipped) && !self.is_not_started()
    }
}

impl Judge<'_> {
    /// There are fewer answers than calls when the runner gave up.
    pub(super) fn ask(
        &mut self,
        asked: &[&Judgement],
        voice: Voice,
        enough: impl Fn(Record) -> bool,
    ) -> Result<Vec<Answered>> {
        let calls: Vec<&str> = asked.iter().map(|judgement| judgement.call.as_str()).collect();
        let replies = self.runner.ask(&calls, voice, enough)?;
        let suspects = Vec::from_iter(replies.iter().map(|reply| reply.is_suspect));
        let mut answers = self.answers(asked, replies)?;
        let is_doubtful =
            |rank: &usize| suspects[*rank] && answers[*rank].verdict.as_ref().is_some_and(Verdict::is_fault);
        let doubtful = Vec::from_iter((0..answers.len()).filter(is_doubtful));
        if !doubtful.is_empty() {
            let replies =
                self.runner.ask_afresh(&Vec::from_iter(doubtful.iter().map(|rank| calls[*rank])), voice)?;
            let again = self.answers(&Vec::from_iter(doubtful.iter().map(|rank| asked[*rank])), replies)?;
            doubtful.into_iter().zip(again).for_each(|(rank, answer)| answers[rank] = answer);
        }
        Ok(answers)
    }

    /// The verdict and the prints of each call. None is skipped.
    pub fn each_alone(&mut self, asked: &[&Judgement]) -> Result<Vec<(Option<Verdict>, String)>> {
        let mut answers = Vec::new();
        while answers.len() < asked.len() {
            answers.extend(self.ask(&asked[answers.len()..], Voice::Loud, |_| false)?);
        }
        Ok(answers.into_iter().map(|answer| (answer.verdict, answer.prints)).collect())
    }

    fn answers(&mut self, asked: &[&Judgement], replies: Vec<Reply>) -> Result<Vec<Answered>> {
        let (mut answers, mut exhausted_checks) = (Vec::new(), 0);
        for (asked, Reply { outcome, prints, hashed, .. }) in asked.iter().zip(replies) {
            if exhausted_checks == EXHAUSTED_CHECKS {
                break;
            }
            let verdict = self.verdict(asked, outcome)?;
            exhausted_checks += usize::from(matches!(verdict, Some(Verdict::Rejected { reason: None, .. })));
            answers.push(Answered { verdict, prints, hashed, depends_on_order: false });
        }
        Ok(answers)
    }

    /// Asks the calls that made a hash table again, in other orders: to be right by luck is to be wrong.
    pub(super) fn try_other_orders(
        &mut self,
        asked: &[&Judgement],
        answers: &mut [Answered],
        voice: Voice,
    ) -> Result<()> {
        for seed in 1..HASH_SEEDS {
            let is_open = |(_, answer): &(&&Judgement, &mut Answered)| {
                let is_slow = matches!(answer.verdict, Some(Verdict::Rejected { reason: None, .. }));
                answer.hashed && !answer.depends_on_order && !is_slow
            };
            let (again, firsts): (Vec<&Judgement>, Vec<_>) =
                asked.iter().zip(answers.iter_mut()).filter(is_open).unzip();
            self.runner.hash_seed = seed;
            let others = self.ask(&again, voice, |_| true);
            self.runner.hash_seed = 0;
            for (first, other) in
                firsts.into_iter().zip(others?).filter(|(first, other)| first.verdict != other.verdict)
            {
                if first.verdict.is_none() {
                    *first = other;
                }
                first.depends_on_order = true;
            }
        }
        Ok(())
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
                // The order of a set is no part of what is wrong with it.
                let actual = if compare.is_set(call) { compare.canonical(call, &actual) } else { actual };
                // Once it is cut, it can no longer be put in the sheet's notation.
                let is_long = actual.len() > expect.len() + SHOWN;
                let actual = if is_long { self.sheet.written_answer(call, &actual) } else { actual };
                Some(Verdict::WrongAnswer { actual: cut(actual, expect.len()) })
            }
            Err(stop) if expect == DIVERGES && stop.is_exhaustion() => None,
            Err(Stop::Panic { .. }) if expect == PANICS => None,
            Err(stop) => Some(Verdict::Stopped(stop)),
        })
    }

    fn check(&mut self, call: &str, actual: String) -> Result<Option<Verdict>> {
        // A program can write anything on the answer channel; the checker gets only what it expects.
        let answer = actual.parse().ok().filter(|answer| self.sheet.signature.is_answer(call, answer));
        let Some(answer) = answer else { return Ok(Some(Verdict::Stopped(Stop::Crash { signal: None }))) };
        let reason = match self.stand_in.as_mut().unwrap_or(&mut self.reference).check(call, &answer)? {
            Ruling::Accepted => return Ok(None),
            Ruling::Unknown => return Ok(Some(Verdict::Unchecked)),
            Ruling::Rejected(why) => Some(cut(why, 0)),
            Ruling::Exhausted => None,
        };
        Ok(Some(Verdict::Rejected { actual: cut(actual, 0), reason }))
    }
}

/// Enough to show where it goes wrong; a class of runaway answers would fill the memory.
fn cut(mut text: String, expected: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(expected + SHOWN) {
        text.replace_range(end.., "…");
    }
    text
}
