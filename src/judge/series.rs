//! Asks a series of cases, and stops it early when the program keeps running into limits.

use super::ask::{Answered, EXHAUSTED_CHECKS};
use super::examiner::Judge;
use super::results::CaseResult;
use super::verdict::Verdict;
use crate::error::Result;
use crate::run::{Capture, Pace, Stop, Stops, at_first_crash, never};
use crate::sheet::{Judgement, Origin, function};

/// In a group that is already lost, drawn cases stop after this many crashes, or at the first limit.
const RESTARTS_IN_A_LOST_GROUP: usize = 10;
/// Drawn cases stop after this many limits, if those are all the calls so far, or nine in ten unread ones.
const LIMITS_OF_AN_ENDLESS_LOOP: usize = 12;
/// The unread calls of a function stop after this many limits in any case.
const LIMITS_OF_UNREAD_CALLS: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Series {
    Written,
    /// Written cases of which each earns a share, so that none may be skipped.
    InPartialGroup,
    /// Those of a group whose written cases pass. They all run, since a group with one that does not is lost.
    Generated,
    /// Those of a group that has no written case.
    GeneratedAlone,
    Unread,
    /// Generated cases or unread calls, where a written case has failed.
    InLostGroup,
}

impl Series {
    /// Whether the rest is skipped, when the program's stops went from `before` to `now` in `asked` calls.
    fn is_over(self, before: Stops, now: Stops, asked: usize) -> bool {
        let limits = now.exhaustions - before.exhaustions;
        let restarts = now.restarts - before.restarts;
        let nearly_always_loops = limits >= LIMITS_OF_AN_ENDLESS_LOOP && 10 * limits >= 9 * asked;
        match self {
            Series::Written => now.skips() > before.skips(),
            Series::InPartialGroup | Series::Generated => false,
            Series::GeneratedAlone => limits >= LIMITS_OF_AN_ENDLESS_LOOP && limits >= asked,
            Series::Unread => nearly_always_loops || limits >= LIMITS_OF_UNREAD_CALLS,
            Series::InLostGroup => limits > 0 || restarts >= RESTARTS_IN_A_LOST_GROUP,
        }
    }
}

impl Judge<'_> {
    pub(super) fn run_series(&mut self, results: &mut [&mut CaseResult<'_>], series: Series) -> Result<()> {
        let asked = judgements(results);
        let capture = capture(results);
        let usual_pace = self.runner.pace;
        let before = self.runner.stops;
        let mut answers: Vec<Answered> = Vec::new();
        while answers.len() < asked.len() {
            let next = self.next_calls(&asked[answers.len()..]);
            self.runner.pace = self.pace(next, series, usual_pace);
            for (judgement, answer) in next.iter().zip(self.ask(next, capture, at_first_crash)?) {
                self.note_limit(judgement, &answer);
                answers.push(answer);
            }
            let exhausted_checks = answers.iter().filter(|answer| answer.exhausts_the_checker()).count();
            let is_over = series.is_over(before, self.runner.stops, answers.len());
            if is_over || exhausted_checks >= EXHAUSTED_CHECKS {
                break;
            }
        }
        // Drawn cases are many, and meet enough orders as it is.
        if matches!(series, Series::Written | Series::InPartialGroup) {
            self.runner.pace = self.pace(&asked, series, usual_pace);
            self.try_other_orders(&asked, &mut answers, capture)?;
        }
        self.runner.pace = usual_pace;
        store(results, answers);
        Ok(())
    }

    /// Running into a limit is right for these, so it does not count against later calls.
    pub(super) fn run_diverging(&mut self, results: &mut [&mut CaseResult<'_>]) -> Result<()> {
        if results.is_empty() {
            return Ok(());
        }
        let stops = self.runner.stops;
        let answers = self.ask(&judgements(results), capture(results), never)?;
        self.runner.stops = stops;
        // A depth guard that has fired may have left its counter high.
        self.runner.forget();
        store(results, answers);
        Ok(())
    }

    /// Once time is short, each function has a pace of its own, so its calls are sent apart.
    fn next_calls<'s, 'j>(&self, rest: &'s [&'j Judgement]) -> &'s [&'j Judgement] {
        if !self.runner.keeps_hitting_limits() {
            return rest;
        }
        let first = function(&rest[0].call);
        let count = rest.iter().take_while(|judgement| function(&judgement.call) == first).count();
        &rest[..count]
    }

    /// A loop in one function takes no time from another: each keeps the whole limit until it runs out of it.
    fn pace(&self, calls: &[&Judgement], series: Series, usual: Pace) -> Pace {
        if !self.runner.keeps_hitting_limits() {
            return usual;
        }
        let has_run_out = calls.iter().any(|judgement| self.over_limit.contains(function(&judgement.call)));
        if !has_run_out {
            Pace::Full
        } else if series == Series::Unread {
            Pace::Hurried
        } else {
            usual
        }
    }

    fn note_limit(&mut self, judgement: &Judgement, answer: &Answered) {
        if let Some(Verdict::Stopped(Stop::TimeLimit | Stop::MemoryLimit)) = answer.verdict {
            self.over_limit.insert(function(&judgement.call).to_owned());
        }
    }
}

fn judgements<'a>(results: &[&mut CaseResult<'a>]) -> Vec<&'a Judgement> {
    results.iter().map(|result| result.case.judgement()).collect()
}

/// Only the prints of public cases are shown.
fn capture(results: &[&mut CaseResult<'_>]) -> Capture {
    let are_public = results.iter().all(|result| result.case.origin == Origin::Public);
    if are_public { Capture::Prints } else { Capture::Nothing }
}

fn store(results: &mut [&mut CaseResult<'_>], answers: Vec<Answered>) {
    for (result, answer) in results.iter_mut().zip(answers) {
        result.verdict = answer.verdict;
        result.prints = answer.prints;
        result.depends_on_order = answer.depends_on_order;
        result.was_cut_short = answer.was_cut_short;
    }
}
