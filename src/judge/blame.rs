//! Finds the rule behind a failure: walks down the reference's derivation, through the judgements
//! that the program gets wrong, to the smallest one whose premises it gets right.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Hearing, Judge, Trial, Verdict};
use crate::error::Result;
use crate::run::runner::{Record, Voice};
use crate::run::teacher::Step;
use crate::sheet::{DIVERGES, Judgement, Origin};

/// Explaining stops once a program has, in all, run into a limit or crashed this often.
const EXHAUSTIONS: usize = 50;
const RESTARTS: usize = 600;
/// A program that is wrong all the way down a long derivation is not followed further.
const LEVELS: usize = 1000;

/// A judgement that the program gets wrong, although it gets all its premises right.
#[derive(Debug, Clone)]
pub struct Culprit {
    pub rule: String,
    pub premises: Vec<Judgement>,
    pub conclusion: Judgement,
    pub verdict: Verdict,
}

/// What is known so far, by call.
#[derive(Default)]
struct Findings {
    verdicts: HashMap<String, Option<Verdict>>,
    /// Only for calls that fail.
    steps: HashMap<String, Step>,
}

impl Judge<'_> {
    pub(super) fn blame_failures(&mut self, hearings: &mut [Hearing<'_>]) -> Result<()> {
        // The rule behind a `todo!()` is never shown: it only says whether a generated case counts.
        let open = hearings
            .iter()
            .any(|hearing| hearing.passes && hearing.failures(Origin::Generated).next().is_some());
        let wanted = |trial: &Trial<'_>| match &trial.verdict {
            _ if trial.case.judgement.expect == DIVERGES => false,
            Some(Verdict::Skipped) | None => false,
            Some(verdict) => open || verdict.is_fault(),
        };
        let trials =
            hearings.iter_mut().flat_map(|hearing| &mut hearing.trials).filter(|trial| wanted(trial));
        let (hidden, shown): (Vec<_>, Vec<_>) = trials.partition(|trial| trial.case.origin == Origin::Hidden);
        for (trials, secret) in [(shown, false), (hidden, true)] {
            let failures: Vec<_> = trials
                .iter()
                .flat_map(|trial| Some((&trial.case.judgement, trial.verdict.as_ref()?)))
                .collect();
            let culprits = self.blame(&failures)?;
            if secret && !trials.is_empty() {
                self.runner.forget();
            }
            trials.into_iter().zip(culprits).for_each(|(trial, culprit)| trial.culprit = culprit);
        }
        Ok(())
    }

    /// The culprit of each failure. All are walked together, one level per exchange.
    pub(super) fn blame(&mut self, failures: &[(&Judgement, &Verdict)]) -> Result<Vec<Option<Culprit>>> {
        let mut findings = Findings::default();
        let mut wrong: Vec<String> = failures.iter().map(|(judgement, _)| judgement.call.clone()).collect();
        findings.verdicts.extend(
            failures.iter().map(|(judgement, verdict)| (judgement.call.clone(), Some((*verdict).clone()))),
        );
        while !wrong.is_empty() {
            let steps = self.teacher.steps(&wrong)?;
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
        let culprit = |(judgement, verdict): &(&Judgement, &Verdict)| {
            let conclusion = findings.culprit(judgement, verdict.is_fault())?;
            let Step { rule, premises } = findings.steps[&conclusion.call].clone();
            let verdict = findings.verdicts[&conclusion.call].clone()?;
            Some(Culprit { rule, premises, conclusion: conclusion.clone(), verdict })
        };
        Ok(failures.iter().map(culprit).collect())
    }

    /// Whether the derivation of `call` has one of `rules`.
    pub(super) fn uses_any(&mut self, call: &str, rules: &[&String]) -> Result<bool> {
        let (mut level, mut seen) = (vec![call.to_owned()], HashSet::new());
        while !rules.is_empty() && !level.is_empty() {
            let steps: Vec<_> = self.teacher.steps(&level)?.into_iter().flatten().collect();
            if steps.iter().any(|step| rules.contains(&&step.rule)) {
                return Ok(true);
            }
            let premises = steps.into_iter().flat_map(|step| step.premises).map(|premise| premise.call);
            level = premises.filter(|call| seen.insert(call.clone())).collect();
        }
        Ok(false)
    }

    /// The verdicts of calls that earn no points. They run out when the program's budget does.
    pub(super) fn probe(&mut self, asked: &[&Judgement]) -> Result<Vec<Option<Verdict>>> {
        let spent = |record: Record| record.exhaustions >= EXHAUSTIONS || record.restarts >= RESTARTS;
        let asked = if spent(self.runner.record) { &[] } else { asked };
        Ok(self.ask(asked, Voice::Quiet, spent)?.into_iter().map(|(verdict, _)| verdict).collect())
    }
}

impl Findings {
    /// A fault is not put down to a premise that is not started: the program did without it.
    fn culprit<'a>(&'a self, failed: &'a Judgement, fault: bool) -> Option<&'a Judgement> {
        let is_wrong = |premise: &&Judgement| matches!(self.verdicts.get(&premise.call), Some(Some(verdict)) if !fault || verdict.is_fault());
        let (mut level, mut culprits) = (vec![failed], Vec::new());
        for _ in 0..LEVELS {
            let mut below = Vec::new();
            for (judgement, step) in
                level.iter().filter_map(|judgement| Some((*judgement, self.steps.get(&judgement.call)?)))
            {
                let all_asked = step.premises.iter().all(|premise| self.verdicts.contains_key(&premise.call));
                if all_asked && !step.premises.iter().any(|premise| is_wrong(&premise)) {
                    culprits.push(judgement);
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
        culprits.into_iter().min_by_key(|judgement| judgement.call.len())
    }
}
