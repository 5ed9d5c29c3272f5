//! Cuts a failing call down. Only the API's types guide it, so it works for any sheet.

use std::collections::HashSet;

use super::examiner::Judge;
use super::results::{BlamedStep, CaseResult, GroupResult, Shrunk};
use super::verdict::Verdict;
use crate::error::Result;
use crate::run::Capture;
use crate::sheet::smaller::smaller_calls;
use crate::sheet::{Judgement, Origin, is_error};

/// How many smaller calls are tried, at most, for one failure.
const STEPS: usize = 600;
/// How many are tried in one exchange.
const BATCH: usize = 12;

/// How poor an example a failure would make for its group. An earlier field counts for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Drawbacks {
    costs_another_group: bool,
    repeats_a_rule: bool,
    expects_an_error: bool,
    length: usize,
}

impl Judge<'_> {
    /// Gives each group that is lost without a public case to show a small generated one.
    pub fn shrink_failures(&mut self, groups: &mut [GroupResult<'_>]) -> Result<()> {
        let public = groups.iter().flat_map(|group| group.failures(Origin::Public));
        let mut rules_shown: HashSet<String> =
            public.filter_map(CaseResult::rule).map(str::to_owned).collect();
        for (index, group) in groups.iter_mut().enumerate() {
            if group.earned || group.failures(Origin::Public).next().is_some() {
                continue;
            }
            let best = group.failures(Origin::Generated).min_by_key(|result| Drawbacks {
                costs_another_group: result.owner != index,
                repeats_a_rule: result.rule().is_some_and(|rule| rules_shown.contains(rule)),
                expects_an_error: is_error(&result.case.judgement.expect),
                length: result.case.judgement.call.len(),
            });
            let Some(best) = best else { continue };
            let shrunk = self.shrink(best)?;
            if let Some(step) = &shrunk.blamed {
                rules_shown.insert(step.rule.clone());
            }
            group.shrunk = Some(shrunk);
        }
        Ok(())
    }

    /// The smallest call found that is fair for its question and fails on the same rule.
    fn shrink(&mut self, result: &CaseResult<'_>) -> Result<Shrunk> {
        let verdict = result.verdict.as_ref().expect("only failures are shrunk");
        let mut best = Shrunk::new(&result.case.judgement, verdict, result.blamed.clone());
        let mut tried = HashSet::new();
        while let Some(smaller) = self.one_step_smaller(result.question, &best, &mut tried)? {
            best = smaller;
        }
        // Once more, for its prints.
        let mut answers = self.ask(&[&best.judgement], Capture::Prints, |_| true)?;
        self.try_other_orders(&[&best.judgement], &mut answers, Capture::Prints)?;
        if let Some(answer) = answers.pop()
            && answer.verdict.is_some()
        {
            best.prints = answer.prints;
            best.depends_on_order = answer.depends_on_order;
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

    fn first_failing(&mut self, question: &str, calls: &[String], like: &Shrunk) -> Result<Option<Shrunk>> {
        let mut fair = if self.sheet.draws_from_types {
            self.reference.samples(question, calls, &self.sheet.compare)?
        } else {
            self.reference.fair_judgements(question, calls)?
        };
        // An ill-typed program is often the shortest, but it teaches less than one that has a value.
        if !is_error(&like.judgement.expect) {
            fair.retain(|judgement| !is_error(&judgement.expect));
        }
        let asked: Vec<&Judgement> = fair.iter().collect();
        let verdicts = self.probe(&asked)?;
        let mut failures = Vec::new();
        for (judgement, verdict) in fair.iter().zip(&verdicts) {
            if let Some(verdict) = verdict
                && verdict.is_fault() == like.verdict.is_fault()
            {
                failures.push((judgement, verdict));
            }
        }
        for (&(judgement, verdict), blamed) in failures.iter().zip(self.blame(&failures)?) {
            if rule(&blamed) == rule(&like.blamed) {
                return Ok(Some(Shrunk::new(judgement, verdict, blamed)));
            }
        }
        Ok(None)
    }
}

impl Shrunk {
    fn new(judgement: &Judgement, verdict: &Verdict, blamed: Option<BlamedStep>) -> Shrunk {
        Shrunk {
            judgement: judgement.clone(),
            verdict: verdict.clone(),
            prints: String::new(),
            depends_on_order: false,
            blamed,
        }
    }
}

fn rule(blamed: &Option<BlamedStep>) -> Option<&String> {
    blamed.as_ref().map(|step| &step.rule)
}

/// Shorter first; the text breaks ties, so that shrinking ends.
fn weight(call: &str) -> (usize, &str) {
    (call.len(), call)
}
