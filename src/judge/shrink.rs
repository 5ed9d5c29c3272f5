//! Cuts a failing call down. Only the API's types guide it, so it works for any sheet.

use std::collections::HashSet;

use super::{CaseResult, GroupResult, Judge, Shrunk};
use crate::error::Result;
use crate::run::Voice;
use crate::sheet::smaller::smaller_calls;
use crate::sheet::{Judgement, Origin, is_error};

/// How many smaller calls are tried, at most, for one failure.
const STEPS: usize = 600;
/// How many are tried in one exchange.
const BATCH: usize = 12;

impl Judge<'_> {
    /// Gives each group that is lost without a public case to show a small generated one.
    pub fn shrink_failures(&mut self, groups: &mut [GroupResult<'_>]) -> Result<()> {
        let public = groups.iter().flat_map(|group| group.failures(Origin::Public));
        let mut shown: HashSet<String> = public.filter_map(CaseResult::rule).map(str::to_owned).collect();
        for (index, group) in groups.iter_mut().enumerate() {
            if group.earned || group.failures(Origin::Public).next().is_some() {
                continue;
            }
            let known = |result: &CaseResult<'_>| result.rule().is_some_and(|rule| shown.contains(rule));
            let smallest = group.failures(Origin::Generated).min_by_key(|result| {
                (
                    result.owner != index,
                    known(result),
                    is_error(&result.case.judgement.expect),
                    result.case.judgement.call.len(),
                )
            });
            group.shrunk = smallest.map(|result| self.shrink(result)).transpose()?;
            shown.extend(group.shrunk.iter().flat_map(|shrunk| &shrunk.blamed).map(|step| step.rule.clone()));
        }
        Ok(())
    }
    /// The smallest call found that is fair for its question and fails on the same rule.
    fn shrink(&mut self, result: &CaseResult<'_>) -> Result<Shrunk> {
        let verdict = result.verdict.clone().expect("only failures are shrunk");
        let mut best = Shrunk {
            judgement: result.case.judgement.clone(),
            verdict,
            prints: String::new(),
            depends_on_order: false,
            blamed: result.blamed.clone(),
        };
        let mut tried = HashSet::new();
        'smaller: loop {
            let blamed = best.blamed.iter().map(|step| step.conclusion.call.clone());
            let mut calls: Vec<String> =
                blamed.chain(smaller_calls(self.sheet, &best.judgement.call)).collect();
            calls.retain(|call| weight(call) < weight(&best.judgement.call) && !tried.contains(call));
            calls.sort_by(|left, right| weight(left).cmp(&weight(right)));
            calls.dedup();
            for batch in calls.chunks(BATCH) {
                if tried.len() >= STEPS {
                    break 'smaller;
                }
                tried.extend(batch.iter().cloned());
                if let Some(smaller) = self.first_failing(result.question, batch, &best)? {
                    best = smaller;
                    continue 'smaller;
                }
            }
            break;
        }
        let mut answers = self.ask(&[&best.judgement], Voice::Loud, |_| true)?;
        self.try_other_orders(&[&best.judgement], &mut answers, Voice::Loud)?;
        if let Some(answer) = answers.pop().filter(|answer| answer.verdict.is_some()) {
            (best.prints, best.depends_on_order) = (answer.prints, answer.depends_on_order);
        }
        Ok(best)
    }

    fn first_failing(&mut self, question: &str, calls: &[String], like: &Shrunk) -> Result<Option<Shrunk>> {
        let mut fair = if self.sheet.draws_from_types {
            self.reference.samples(question, calls, &self.sheet.compare)?.kept
        } else {
            self.reference.fair_judgements(question, calls)?
        };
        // An ill-typed program is often the shortest, but it teaches less than one that has a value.
        fair.retain(|judgement| is_error(&like.judgement.expect) || !is_error(&judgement.expect));
        let asked: Vec<&Judgement> = fair.iter().collect();
        let verdicts = self.probe(&asked)?;
        let failures = asked
            .into_iter()
            .zip(&verdicts)
            .filter_map(|(judgement, verdict)| Some((judgement, verdict.as_ref()?)));
        let failures: Vec<_> =
            failures.filter(|(_, verdict)| verdict.is_fault() == like.verdict.is_fault()).collect();
        let rule = like.blamed.as_ref().map(|blamed| &blamed.rule);
        let mut steps = failures.iter().zip(self.blame(&failures)?);
        let same = steps.find(|(_, blamed)| blamed.as_ref().map(|blamed| &blamed.rule) == rule);
        Ok(same.map(|(&(judgement, verdict), blamed)| Shrunk {
            judgement: judgement.clone(),
            verdict: verdict.clone(),
            prints: String::new(),
            depends_on_order: false,
            blamed,
        }))
    }
}

/// Shorter first; the text breaks ties, so that shrinking ends.
fn weight(call: &str) -> (usize, &str) {
    (call.len(), call)
}
