//! What failures on unread calls cost by default.
//!
//! A call drawn from the types may be outside the statement, or have two right answers, and the solution may be
//! the one that is wrong. So the failures on one function's unread calls are one finding, for a teacher to decide.
//! Until then, the first line that fits decides:
//!
//! | The submission | By default |
//! |---|---|
//! | Fails a written case of the function, or has not started it | Charged like any case, and no finding |
//! | Fails half of the calls or more, or gives them all one answer where the solution does not | Charged |
//! | Only runs into limits | Not charged |
//! | Passes the function's written cases, of which there is at least one | Not charged |
//! | Anything else | Charged |

use std::collections::BTreeSet;

use super::examiner::Judge;
use super::results::{CaseResult, Disagreement, GroupResult};
use super::verdict::Verdict;
use crate::error::Result;
use crate::sheet::{Origin, function};

/// How many calls that were stopped early get the whole time again, before such stops count toward a half.
const SECOND_CHANCES: usize = 3;

impl<'a> Judge<'a> {
    /// Takes the failures of each finding out of `groups`.
    pub(super) fn set_apart_unread_failures(
        &mut self,
        groups: &mut [GroupResult<'a>],
    ) -> Result<Vec<Disagreement<'a>>> {
        let mut disagreements = Vec::new();
        for known in &self.sheet.signature.functions {
            let all = groups.iter().flat_map(|group| &group.cases);
            let own: Vec<&CaseResult<'a>> = all.filter(|result| calls(result, &known.tag)).collect();
            let Some(disagreement) = self.disagreement(&known.tag, &own)? else { continue };
            // A handout's drawn calls are public, and no decision reaches them: those that cost are shown as they are.
            let is_in_a_handout = disagreement.failures[0].case.origin == Origin::Public;
            if is_in_a_handout && disagreement.is_charged {
                continue;
            }
            for result in groups.iter_mut().flat_map(|group| &mut group.cases) {
                if result.case.is_unread && calls(result, &known.tag) {
                    result.set_apart = result.verdict.take();
                    result.blamed = None;
                }
            }
            disagreements.push(disagreement);
        }
        Ok(disagreements)
    }

    /// `results` are all those of the function `tag`.
    fn disagreement(&mut self, tag: &str, results: &[&CaseResult<'a>]) -> Result<Option<Disagreement<'a>>> {
        if results.iter().any(|result| !result.case.is_unread && result.verdict.is_some()) {
            return Ok(None);
        }
        let mut asked = results.to_vec();
        asked.retain(|result| result.case.is_unread && result.verdict != Some(Verdict::Skipped));
        let mut failures = asked.clone();
        failures.retain(|result| result.has_failed() && result.verdict != Some(Verdict::Unchecked));
        let is_not_started =
            failures.len() == asked.len() && !failures.iter().any(|result| result.is_fault());
        if failures.is_empty() || is_not_started {
            return Ok(None);
        }
        if is_half(&failures, &asked) && !self.needs_more_than_its_time(&failures, &asked)? {
            failures.retain(|result| !result.was_cut_short);
        }
        if failures.is_empty() {
            return Ok(None);
        }

        Ok(Some(Disagreement {
            example: self.example_of(&best_first(&failures))?,
            is_charged: self.is_charged(tag, &failures, &asked),
            asked: asked.len(),
            failures: failures.into_iter().cloned().collect(),
            at_stake: Vec::new(),
        }))
    }

    /// The last four lines of the table above.
    fn is_charged(&self, tag: &str, failures: &[&CaseResult<'_>], asked: &[&CaseResult<'_>]) -> bool {
        if is_half(failures, asked) || self.has_one_answer(asked) {
            return true;
        }
        if failures.iter().all(|result| result.is_exhaustion()) {
            return false;
        }
        !self.sheet.functions_with_written_cases.contains(tag)
    }

    /// Whether the calls that were stopped before the whole limit would fail with it too, as far as a few can tell.
    fn needs_more_than_its_time(
        &mut self,
        failures: &[&CaseResult<'_>],
        asked: &[&CaseResult<'_>],
    ) -> Result<bool> {
        let mut cut_short = failures.to_vec();
        cut_short.retain(|result| result.was_cut_short);
        if failures.len() == asked.len() {
            // Nothing passes. If the smallest call does not either, the others will not.
            cut_short.sort_by_key(|result| result.case.judgement().call.len());
            cut_short.truncate(1);
        }
        let stride = cut_short.len().div_ceil(SECOND_CHANCES).max(1);
        for result in cut_short.into_iter().step_by(stride) {
            if self.replay(result.case.judgement())?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the program gives every call the same answer, although the solution does not.
    fn has_one_answer(&self, asked: &[&CaseResult<'_>]) -> bool {
        let mut expected = BTreeSet::new();
        let mut given = BTreeSet::new();
        for result in asked {
            let judgement = result.case.judgement();
            let answer = match &result.verdict {
                None => &judgement.expect,
                Some(Verdict::WrongAnswer { actual }) => actual,
                Some(_) => return false,
            };
            given.insert(self.sheet.compare.canonical(&judgement.call, answer));
            if given.len() > 1 {
                return false;
            }
            expected.insert(self.sheet.compare.canonical(&judgement.call, &judgement.expect));
        }
        expected.len() > 1
    }
}

fn calls(result: &CaseResult<'_>, tag: &str) -> bool {
    result.case.call().is_some_and(|judgement| function(&judgement.call) == tag)
}

fn is_half(failures: &[&CaseResult<'_>], asked: &[&CaseResult<'_>]) -> bool {
    2 * failures.len() >= asked.len()
}

/// A wrong answer says more than a limit or a `todo!()`, and a short call more than a long one.
fn best_first<'r, 'a>(failures: &[&'r CaseResult<'a>]) -> Vec<&'r CaseResult<'a>> {
    let mut sorted = failures.to_vec();
    // `false` sorts before `true`. Of those that say little, a `todo!()` comes before a limit.
    sorted.sort_by_key(|result| {
        let says_little = result.is_exhaustion() || !result.is_fault();
        let call = &result.case.judgement().call;
        (says_little, result.is_exhaustion(), call.len(), call)
    });
    sorted
}
