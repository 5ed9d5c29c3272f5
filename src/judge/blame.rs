//! Finds the rule behind a failure: walks down the reference's derivation, through the judgements
//! that the program gets wrong, to the smallest one whose premises it gets right.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::{BlamedStep, CaseResult, GroupResult, Judge, Verdict};
use crate::error::Result;
use crate::reference::Step;
use crate::run::{Record, Voice};
use crate::sheet::{Judgement, Origin};

/// How many generated cases that ran into a limit are blamed.
const COSTLY_FAILURES: usize = 8;
/// A step of explaining stops once the program has run into a limit, or crashed, this often in it.
const EXHAUSTIONS: usize = 50;
const RESTARTS: usize = 600;
/// A program that is wrong all the way down a long derivation is not followed further.
const LEVELS: usize = 1000;

/// What is known so far, by call.
#[derive(Default)]
struct Findings {
    verdicts: HashMap<String, Option<Verdict>>,
    /// Only for calls that fail.
    steps: HashMap<String, Step>,
}

impl Judge<'_> {
    pub(super) fn blame_failures(&mut self, groups: &mut [GroupResult<'_>]) -> Result<()> {
        // The rule behind a `todo!()` is never shown: it only says whether a generated case counts.
        let open = groups
            .iter()
            .any(|group| group.passes_written_cases() && group.failures(Origin::Generated).next().is_some());
        let wanted = |result: &CaseResult<'_>| match &result.verdict {
            _ if !result.case.judgement.has_value() => false,
            Some(Verdict::Skipped) | None => false,
            Some(verdict) => open || verdict.is_fault(),
        };
        let results = groups.iter_mut().flat_map(|group| &mut group.cases).filter(|result| wanted(result));
        let (hidden, shown): (Vec<_>, Vec<_>) =
            results.partition(|result| result.case.origin == Origin::Hidden);
        // Each wrong premise of a call that runs into a limit costs as much again, so a few stand for the rest.
        let is_costly = |result: &&mut CaseResult<'_>| {
            result.case.origin == Origin::Generated
                && matches!(&result.verdict, Some(Verdict::Stopped(stop)) if stop.is_exhaustion())
        };
        let (mut costly, shown): (Vec<_>, Vec<_>) = shown.into_iter().partition(is_costly);
        costly.sort_by_key(|result| result.case.judgement.call.len());
        costly.truncate(COSTLY_FAILURES);
        for (results, secret) in [(shown, false), (hidden, true), (costly, false)] {
            (self.runner.record.exhaustions, self.runner.record.restarts) = (0, 0);
            let failures: Vec<_> = results
                .iter()
                .flat_map(|result| Some((&result.case.judgement, result.verdict.as_ref()?)))
                .collect();
            let candidates = self.blame(&failures)?;
            if secret && !results.is_empty() {
                self.runner.forget();
            }
            results.into_iter().zip(candidates).for_each(|(result, blamed)| result.blamed = blamed);
        }
        (self.runner.record.exhaustions, self.runner.record.restarts) = (0, 0);
        for result in
            groups.iter_mut().filter(|group| group.passes_written_cases()).flat_map(|group| &mut group.cases)
        {
            if result.case.origin == Origin::Generated && result.has_failed() && result.blamed.is_none() {
                result.rules_used = self.rules_used(&result.case.judgement.call)?;
            }
        }
        Ok(())
    }

    /// The blamed step of each failure. All are walked together, one level per exchange.
    pub(super) fn blame(&mut self, failures: &[(&Judgement, &Verdict)]) -> Result<Vec<Option<BlamedStep>>> {
        let mut findings = Findings::default();
        let mut wrong: Vec<String> = failures.iter().map(|(judgement, _)| judgement.call.clone()).collect();
        findings.verdicts.extend(
            failures.iter().map(|(judgement, verdict)| (judgement.call.clone(), Some((*verdict).clone()))),
        );
        while !wrong.is_empty() {
            let steps = self.reference.steps(&wrong)?;
            let premises = steps.iter().flatten().flat_map(|step| &step.premises);
            let unknown = premises.filter(|premise| !findings.verdicts.contains_key(&premise.call));
            let unknown: BTreeMap<&str, &Judgement> =
                unknown.map(|premise| (premise.call.as_str(), premise)).collect();
            let asked: Vec<&Judgement> = unknown.into_values().collect();
            let mut next = Vec::new();
            for (premise, verdict) in asked.iter().zip(self.probe(&asked)?) {
                next.extend(verdict.is_some().then(|| premise.call.clone()));
                findings.verdicts.insert(premise.call.clone(), verdict);
            }
            findings
                .steps
                .extend(wrong.into_iter().zip(steps).filter_map(|(call, step)| Some((call, step?))));
            wrong = next;
        }
        let blamed = |(judgement, verdict): &(&Judgement, &Verdict)| {
            let conclusion = findings.smallest_wrong(judgement, verdict.is_fault())?;
            let Step { rule, premises } = findings.steps[&conclusion.call].clone();
            let verdict = findings.verdicts[&conclusion.call].clone()?;
            Some(BlamedStep { rule, premises, conclusion: conclusion.clone(), verdict })
        };
        Ok(failures.iter().map(blamed).collect())
    }

    /// The rules in the derivation of `call`.
    pub(super) fn rules_used(&mut self, call: &str) -> Result<BTreeSet<String>> {
        let (mut level, mut seen, mut rules) = (vec![call.to_owned()], HashSet::new(), BTreeSet::new());
        while !level.is_empty() {
            for step in self.reference.steps(&std::mem::take(&mut level))?.into_iter().flatten() {
                rules.insert(step.rule);
                level.extend(
                    step.premises
                        .into_iter()
                        .map(|premise| premise.call)
                        .filter(|call| seen.insert(call.clone())),
                );
            }
        }
        Ok(rules)
    }

    /// The verdicts of calls that earn no points. They run out when the program's budget does.
    pub(super) fn probe(&mut self, asked: &[&Judgement]) -> Result<Vec<Option<Verdict>>> {
        let spent = |record: Record| record.exhaustions >= EXHAUSTIONS || record.restarts >= RESTARTS;
        let asked = if spent(self.runner.record) { &[] } else { asked };
        Ok(self.ask(asked, Voice::Quiet, spent)?.into_iter().map(|answer| answer.verdict).collect())
    }
}

impl Findings {
    /// A fault is not put down to a premise that is not started: the program did without it.
    fn smallest_wrong<'a>(&'a self, failed: &'a Judgement, fault: bool) -> Option<&'a Judgement> {
        let is_wrong = |premise: &&Judgement| matches!(self.verdicts.get(&premise.call), Some(Some(verdict)) if !fault || verdict.is_fault());
        let (mut level, mut candidates) = (vec![failed], Vec::new());
        for _ in 0..LEVELS {
            let mut below = Vec::new();
            for (judgement, step) in
                level.iter().filter_map(|judgement| Some((*judgement, self.steps.get(&judgement.call)?)))
            {
                let all_asked = step.premises.iter().all(|premise| self.verdicts.contains_key(&premise.call));
                if all_asked && !step.premises.iter().any(|premise| is_wrong(&premise)) {
                    candidates.push(judgement);
                }
                below.extend(step.premises.iter().filter(is_wrong));
            }
            if below.is_empty() {
                break;
            }
            below.sort_by_key(|judgement| &judgement.call);
            below.dedup_by_key(|judgement| &judgement.call);
            level = below;
        }
        candidates.into_iter().min_by_key(|judgement| judgement.call.len())
    }
}
