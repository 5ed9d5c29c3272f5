//! Asks the program some calls, and gives a verdict on each.

use super::examiner::Judge;
use super::verdict::Verdict;
use crate::error::Result;
use crate::reference::{Ruling, Session};
use crate::run::{Capture, HASH_SEEDS, Outcome, Pace, Reply, Stop, Stops, at_first_crash, never};
use crate::sheet::{DIVERGES, Judgement, PANICS};
use crate::term::Term;

/// Once answers have run the checker into a limit this often, the rest of their batch is skipped.
pub(super) const EXHAUSTED_CHECKS: usize = 4;
/// How many characters of an answer are kept, beyond the length of the expected one.
const SHOWN: usize = 1000;

/// What came of asking one call.
pub struct Answered {
    /// `None` when it is right.
    pub verdict: Option<Verdict>,
    pub prints: String,
    pub depends_on_order: bool,
    /// Whether it was stopped before it had used the whole time limit.
    pub was_cut_short: bool,
    /// Whether the call made a hash table.
    hashed: bool,
    /// Whether an earlier panic may have caused it.
    is_suspect: bool,
}

impl Answered {
    fn is_exhaustion(&self) -> bool {
        self.verdict.as_ref().is_some_and(Verdict::is_exhaustion)
    }

    fn is_fault(&self) -> bool {
        self.verdict.as_ref().is_some_and(Verdict::is_fault)
    }

    pub(super) fn exhausts_the_checker(&self) -> bool {
        self.verdict.as_ref().is_some_and(Verdict::exhausts_the_checker)
    }
}

impl Judge<'_> {
    /// There are fewer answers than calls when a crash makes the stops `enough`.
    pub fn ask(
        &mut self,
        asked: &[&Judgement],
        capture: Capture,
        enough: impl Fn(Stops) -> bool,
    ) -> Result<Vec<Answered>> {
        let replies = self.runner.ask(&calls(asked), capture, enough)?;
        let mut answers = self.answers(asked, replies)?;

        // A fault that follows a panic is asked again, in a process that has had none.
        let mut doubtful = Vec::new();
        for (rank, answer) in answers.iter().enumerate() {
            if answer.is_suspect && answer.is_fault() {
                doubtful.push(rank);
            }
        }
        if !doubtful.is_empty() {
            let again: Vec<&Judgement> = doubtful.iter().map(|rank| asked[*rank]).collect();
            let replies = self.runner.ask_afresh(&calls(&again), capture)?;
            for (rank, answer) in doubtful.into_iter().zip(self.answers(&again, replies)?) {
                answers[rank] = answer;
            }
        }
        Ok(answers)
    }

    /// An answer to each call, with its prints. None is skipped.
    pub fn ask_every(&mut self, asked: &[&Judgement]) -> Result<Vec<Answered>> {
        let mut answers = Vec::new();
        while answers.len() < asked.len() {
            answers.extend(self.ask(&asked[answers.len()..], Capture::Prints, never)?);
        }
        Ok(answers)
    }

    /// Asks one call alone, in a new process and with time to spare, as a student would. `None` if it passes.
    pub(super) fn replay(&mut self, judgement: &Judgement) -> Result<Option<Answered>> {
        let pace = self.runner.pace;
        let stops = self.runner.stops;
        self.runner.pace = Pace::Generous;
        self.runner.forget();
        let mut answers = self.ask(&[judgement], Capture::Prints, at_first_crash)?;
        if !answers.iter().any(Answered::is_exhaustion) {
            self.try_other_orders(&[judgement], &mut answers, Capture::Prints)?;
        }
        self.runner.pace = pace;
        self.runner.stops = stops;
        Ok(answers.pop().filter(|answer| answer.verdict.is_some()))
    }

    /// Asks the calls that made a hash table again, in other orders: to be right by luck is to be wrong.
    pub(super) fn try_other_orders(
        &mut self,
        asked: &[&Judgement],
        answers: &mut [Answered],
        capture: Capture,
    ) -> Result<()> {
        for seed in 1..HASH_SEEDS {
            let mut undecided = Vec::new();
            for (rank, answer) in answers.iter().enumerate() {
                if answer.hashed && !answer.depends_on_order && !answer.exhausts_the_checker() {
                    undecided.push(rank);
                }
            }
            let again: Vec<&Judgement> = undecided.iter().map(|rank| asked[*rank]).collect();
            self.runner.hash_seed = seed;
            let others = self.ask(&again, capture, at_first_crash);
            self.runner.hash_seed = 0;

            for (rank, other) in undecided.into_iter().zip(others?) {
                if other.verdict == answers[rank].verdict {
                    continue;
                }
                if answers[rank].verdict.is_none() {
                    answers[rank] = other;
                }
                answers[rank].depends_on_order = true;
            }
        }
        Ok(())
    }

    fn answers(&mut self, asked: &[&Judgement], replies: Vec<Reply>) -> Result<Vec<Answered>> {
        let mut answers = Vec::new();
        let mut exhausted_checks = 0;
        for (judgement, reply) in asked.iter().zip(replies) {
            if exhausted_checks == EXHAUSTED_CHECKS {
                break;
            }
            let answer = Answered {
                was_cut_short: reply.was_cut_short,
                verdict: self.verdict(judgement, reply.outcome)?,
                prints: reply.prints,
                depends_on_order: false,
                hashed: reply.hashed,
                is_suspect: reply.is_suspect,
            };
            if answer.exhausts_the_checker() {
                exhausted_checks += 1;
            }
            answers.push(answer);
        }
        Ok(answers)
    }

    /// `None` when `outcome` is the expected one.
    fn verdict(&mut self, judgement: &Judgement, outcome: Outcome) -> Result<Option<Verdict>> {
        let Judgement { call, expect } = judgement;
        let compare = &self.sheet.compare;
        Ok(match outcome {
            Ok(actual) if compare.is_checked(call) => self.check(call, actual)?,
            Ok(actual) if expect == DIVERGES && compare.gives_up(&actual) => None,
            Ok(actual) if expect != DIVERGES && compare.accepts(call, expect, &actual) => None,
            Ok(actual) => Some(self.wrong_answer(judgement, actual)),
            Err(stop) if expect == DIVERGES && stop.is_exhaustion() => None,
            Err(Stop::Panic { .. }) if expect == PANICS => None,
            Err(stop) => Some(Verdict::Stopped(stop)),
        })
    }

    fn wrong_answer(&self, judgement: &Judgement, mut actual: String) -> Verdict {
        let Judgement { call, expect } = judgement;
        // The order of a set is no part of what is wrong with it.
        if self.sheet.compare.is_set(call) {
            actual = self.sheet.compare.canonical(call, &actual);
        }
        // Once it is cut, it can no longer be put in the sheet's notation.
        let room = expect.len() + SHOWN;
        if actual.len() > room {
            actual = self.sheet.written_answer(call, &actual);
        }
        Verdict::WrongAnswer { actual: cut(actual, room) }
    }

    fn check(&mut self, call: &str, actual: String) -> Result<Option<Verdict>> {
        // A program can write anything on the answer channel; the checker gets only what it expects.
        let answer = match actual.parse::<Term>() {
            Ok(answer) if self.sheet.signature.is_answer(call, &answer) => answer,
            _ => return Ok(Some(Verdict::Stopped(Stop::Crash { signal: None }))),
        };
        let ruling = match &mut self.stand_in {
            Some(stand_in) => stand_in.check(call, &answer)?,
            None => self.reference.check(call, &answer)?,
        };
        let reason = match ruling {
            Ruling::Accepted => return Ok(None),
            Ruling::Unknown => return Ok(Some(Verdict::Unchecked)),
            Ruling::Rejected(why) => Some(cut(why, SHOWN)),
            Ruling::Exhausted => None,
        };
        Ok(Some(Verdict::Rejected { actual: cut(actual, SHOWN), reason }))
    }
}

fn calls<'j>(judgements: &[&'j Judgement]) -> Vec<&'j str> {
    judgements.iter().map(|judgement| judgement.call.as_str()).collect()
}

/// Enough to show where it goes wrong; a class of runaway answers would fill the memory.
fn cut(mut text: String, characters: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(characters) {
        text.replace_range(end.., "…");
    }
    text
}
