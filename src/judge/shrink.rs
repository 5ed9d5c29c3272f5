//! Cuts a failing call down. Only the API's types guide it, so it works for any sheet.

use std::collections::HashSet;

use super::examiner::Judge;
use super::results::{BlamedStep, CaseResult, GroupResult, Shrunk};
use super::verdict::Verdict;
use crate::error::Result;
use crate::run::Stop;
use crate::sheet::smaller::smaller_calls;
use crate::sheet::{Judgement, Origin, is_error};

/// How many smaller calls are tried, at most, for one failure.
const STEPS: usize = 600;
/// How many are tried in one exchange.
const BATCH: usize = 12;
/// How many whole calls are replayed, at most, when the shrunk one passes alone.
const REPLAYS: usize = 3;

/// How poor an example a failure would make for its group. An earlier field counts for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Drawbacks {
    costs_another_group: bool,
    repeats_a_rule: bool,
    expects_an_error: bool,
    length: usize,
}

impl Judge<'_> {
    /// If a lost group has no failing public case, shrinks a generated one for it to show.
    pub fn shrink_failures(&mut self, groups: &mut [GroupResult<'_>]) -> Result<()> {
        let public = groups.iter().flat_map(|group| group.failures(Origin::Public));
        let mut rules_shown: HashSet<String> =
            public.filter_map(CaseResult::rule).map(str::to_owned).collect();
        for (index, group) in groups.iter_mut().enumerate() {
            if group.earned || group.failures(Origin::Public).next().is_some() {
                continue;
            }
            let mut failures: Vec<&CaseResult<'_>> = group.failures(Origin::Generated).collect();
            if failures.is_empty() {
                continue;
            }
            failures.sort_by_key(|result| Drawbacks {
                costs_another_group: result.owner != index,
                repeats_a_rule: result.rule().is_some_and(|rule| rules_shown.contains(rule)),
                expects_an_error: is_error(&result.case.judgement().expect),
                length: result.case.judgement().call.len(),
            });
            let shrunk = self.example_of(&failures)?;
            if let Some(step) = &shrunk.blamed {
                rules_shown.insert(step.rule.clone());
            }
            group.shrunk = Some(shrunk);
        }
        Ok(())
    }

    /// A small call that fails when it is asked alone. `failures` is not empty, and has the best example first.
    pub(super) fn example_of(&mut self, failures: &[&CaseResult<'_>]) -> Result<Shrunk> {
        let smallest = self.shrink(failures[0])?;
        if let Some(example) = self.confirmed(smallest)? {
            return Ok(example);
        }
        // Shrinking has little time, so it can end on a call that is only slow. A whole one is shown then.
        let mut whole = failures.to_vec();
        whole.sort_by_key(|result| result.was_cut_short);
        for result in whole.iter().take(REPLAYS) {
            if let Some(example) = self.confirmed(Shrunk::of(result))? {
                return Ok(example);
            }
        }
        Ok(Shrunk { passes_alone: !whole[0].is_exhaustion(), ..Shrunk::of(whole[0]) })
    }

    /// `failure` as it is when it is replayed, unless it passes then.
    fn confirmed(&mut self, mut failure: Shrunk) -> Result<Option<Shrunk>> {
        let Some(answer) = self.replay(&failure.judgement)? else { return Ok(None) };
        let verdict = answer.verdict.expect("a replay that passes has no answer");
        if !verdict.is_like(&failure.verdict) {
            failure.blamed = None;
        }
        Ok(Some(Shrunk {
            verdict,
            prints: answer.prints,
            depends_on_order: answer.depends_on_order,
            ..failure
        }))
    }

    /// The smallest call found that is fair for its question and fails on the same rule.
    fn shrink(&mut self, result: &CaseResult<'_>) -> Result<Shrunk> {
        let mut best = Shrunk::of(result);
        let mut tried = HashSet::new();
        while let Some(smaller) = self.one_step_smaller(result.question, &best, &mut tried)? {
            best = smaller;
        }
        Ok(best)
    }

    /// The lightest simplification of `failure` that was not `tried` yet, and fails in the same way.
    fn one_step_smaller(
        &mut self,
        question: &str,
        failure: &Shrunk,
        tried: &mut HashSet<String>,
    ) -> Result<Option<Shrunk>> {
        let mut calls = smaller_calls(self.sheet, &failure.judgement.call);
        if let Some(step) = &failure.blamed {
            calls.push(step.conclusion.call.clone());
        }
        calls.retain(|call| weight(call) < weight(&failure.judgement.call) && !tried.contains(call));
        calls.sort_by(|left, right| weight(left).cmp(&weight(right)));
        calls.dedup();
        for batch in calls.chunks(BATCH) {
            if tried.len() >= STEPS {
                break;
            }
            tried.extend(batch.iter().cloned());
            if let Some(smaller) = self.first_failing(question, batch, failure)? {
                return Ok(Some(smaller));
            }
        }
        Ok(None)
    }

    fn first_failing(
        &mut self,
        question: &str,
        calls: &[String],
        original: &Shrunk,
    ) -> Result<Option<Shrunk>> {
        let mut fair = if self.sheet.draws_from_types {
            self.reference.samples(question, calls, &self.sheet.compare)?
        } else {
            self.reference.fair_judgements(question, calls)?
        };
        // An ill-typed program is often the shortest, but it teaches less than one that has a value.
        if !is_error(&original.judgement.expect) {
            fair.retain(|judgement| !is_error(&judgement.expect));
        }
        let asked: Vec<&Judgement> = fair.iter().collect();
        let verdicts = self.probe(&asked)?;
        let mut failures = Vec::new();
        for (judgement, verdict) in fair.iter().zip(&verdicts) {
            if let Some(verdict) = verdict
                && is_as_bad(verdict, &original.verdict)
            {
                failures.push((judgement, verdict));
            }
        }
        let steps = self.blame(&failures)?;
        for (&(judgement, verdict), blamed) in failures.iter().zip(steps) {
            if rule(&blamed) == rule(&original.blamed) {
                return Ok(Some(Shrunk::new(judgement, verdict, blamed)));
            }
        }
        Ok(None)
    }
}

impl Shrunk {
    fn of(failure: &CaseResult<'_>) -> Shrunk {
        let verdict = failure.verdict.as_ref().expect("only failures are shrunk");
        Shrunk::new(failure.case.judgement(), verdict, failure.blamed.clone())
    }

    fn new(judgement: &Judgement, verdict: &Verdict, blamed: Option<BlamedStep>) -> Shrunk {
        Shrunk {
            judgement: judgement.clone(),
            verdict: verdict.clone(),
            prints: String::new(),
            passes_alone: false,
            depends_on_order: false,
            blamed,
        }
    }
}

/// A fault does not shrink to a `todo!()`, nor a wrong answer to a timeout, which may only be for lack of time here.
fn is_as_bad(smaller: &Verdict, larger: &Verdict) -> bool {
    let timeout = Verdict::Stopped(Stop::TimeLimit);
    smaller.is_fault() == larger.is_fault() && (*smaller != timeout || larger.is_exhaustion())
}

fn rule(blamed: &Option<BlamedStep>) -> Option<&String> {
    blamed.as_ref().map(|step| &step.rule)
}

/// Shorter first; the text breaks ties, so that shrinking ends.
fn weight(call: &str) -> (usize, &str) {
    (call.len(), call)
}
