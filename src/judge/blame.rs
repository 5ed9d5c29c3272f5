//! Finds the rule behind a failure: walks down the reference's derivation, through the judgements
//! that the program gets wrong, to the smallest one whose premises it gets right.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::examiner::Judge;
use super::results::{BlamedStep, CaseResult, GroupResult};
use super::verdict::Verdict;
use crate::error::Result;
use crate::reference::Step;
use crate::run::{Capture, Stops};
use crate::sheet::{Judgement, Origin};

/// How many generated cases that ran into a limit are blamed.
const COSTLY_FAILURES: usize = 8;
/// A step of explaining stops once the program has run into a limit, or crashed, this often in it.
const EXHAUSTIONS: usize = 50;
const RESTARTS: usize = 600;
/// A program that is wrong all the way down a long derivation is not followed further.
const LEVELS: usize = 1000;

/// What is known so far of some derivations, by call.
#[derive(Default)]
struct Walk {
    /// `None` for a call that the program gets right.
    verdicts: HashMap<String, Option<Verdict>>,
    /// Only for calls that fail.
    steps: HashMap<String, Step>,
}

impl Judge<'_> {
    pub(super) fn blame_failures(&mut self, groups: &mut [GroupResult<'_>]) -> Result<()> {
        // The rule behind a `todo!()` is never shown. It is only needed to tell whether a generated case counts.
        let needs_every_rule = groups.iter().any(fails_only_generated_cases);
        let mut shown = Vec::new();
        let mut hidden = Vec::new();
        let mut costly = Vec::new();
        for result in groups.iter_mut().flat_map(|group| &mut group.cases) {
            let is_wanted = if needs_every_rule { result.has_failed() } else { result.is_fault() };
            if !is_wanted || !result.case.call().is_some_and(Judgement::has_value) {
                continue;
            }
            match result.case.origin {
                Origin::Hidden => hidden.push(result),
                Origin::Generated if result.is_exhaustion() => costly.push(result),
                Origin::Generated | Origin::Public => shown.push(result),
            }
        }
        // Each wrong premise of a call that runs into a limit costs as much again, so a few stand for the rest.
        costly.sort_by_key(|result| result.case.judgement().call.len());
        costly.truncate(COSTLY_FAILURES);

        self.blame_each(shown)?;
        if !hidden.is_empty() {
            self.blame_each(hidden)?;
            // A process that has seen hidden calls could print them under a later case.
            self.runner.forget();
        }
        self.blame_each(costly)?;
        self.start_explaining();
        self.note_rules_of_untraced(groups)
    }

    /// Gives a new step of explaining its own allowance of limits and crashes.
    fn start_explaining(&mut self) {
        self.runner.stops.exhaustions = 0;
        self.runner.stops.restarts = 0;
    }

    fn blame_each(&mut self, results: Vec<&mut CaseResult<'_>>) -> Result<()> {
        self.start_explaining();
        let mut failures = Vec::new();
        for result in &results {
            let verdict = result.verdict.as_ref().expect("only failures are blamed");
            failures.push((result.case.judgement(), verdict));
        }
        let steps = self.blame(&failures)?;
        for (result, step) in results.into_iter().zip(steps) {
            result.blamed = step;
        }
        Ok(())
    }

    fn note_rules_of_untraced(&mut self, groups: &mut [GroupResult<'_>]) -> Result<()> {
        for group in groups.iter_mut().filter(|group| group.passes_written_cases()) {
            for result in &mut group.cases {
                if result.case.origin == Origin::Generated && result.has_failed() && result.blamed.is_none() {
                    result.rules_used = self.rules_used(&result.case.judgement().call)?;
                }
            }
        }
        Ok(())
    }

    /// The blamed step of each failure. All are walked together, one level per exchange.
    pub(super) fn blame(&mut self, failures: &[(&Judgement, &Verdict)]) -> Result<Vec<Option<BlamedStep>>> {
        let mut walk = Walk::default();
        let mut wrong = Vec::new();
        for &(judgement, verdict) in failures {
            walk.verdicts.insert(judgement.call.clone(), Some(verdict.clone()));
            wrong.push(judgement.call.clone());
        }
        while !wrong.is_empty() {
            wrong = self.walk_one_level(&mut walk, wrong)?;
        }
        Ok(failures.iter().map(|(judgement, verdict)| walk.blamed_step(judgement, verdict)).collect())
    }

    /// Asks the program the premises of the `wrong` calls, and gives those that it gets wrong in turn.
    fn walk_one_level(&mut self, walk: &mut Walk, wrong: Vec<String>) -> Result<Vec<String>> {
        let steps = self.reference.steps(&wrong)?;
        let mut unknown = BTreeMap::new();
        for premise in steps.iter().flatten().flat_map(|step| &step.premises) {
            if !walk.verdicts.contains_key(&premise.call) {
                unknown.insert(premise.call.as_str(), premise);
            }
        }
        let asked: Vec<&Judgement> = unknown.into_values().collect();
        let mut wrong_premises = Vec::new();
        for (premise, verdict) in asked.iter().zip(self.probe(&asked)?) {
            if verdict.is_some() {
                wrong_premises.push(premise.call.clone());
            }
            walk.verdicts.insert(premise.call.clone(), verdict);
        }
        for (call, step) in wrong.into_iter().zip(steps) {
            if let Some(step) = step {
                walk.steps.insert(call, step);
            }
        }
        Ok(wrong_premises)
    }

    /// The rules in the derivation of `call`.
    pub(super) fn rules_used(&mut self, call: &str) -> Result<BTreeSet<String>> {
        let mut rules = BTreeSet::new();
        let mut seen = HashSet::new();
        let mut level = vec![call.to_owned()];
        while !level.is_empty() {
            let steps = self.reference.steps(&level)?;
            level.clear();
            for step in steps.into_iter().flatten() {
                rules.insert(step.rule);
                for premise in step.premises {
                    if seen.insert(premise.call.clone()) {
                        level.push(premise.call);
                    }
                }
            }
        }
        Ok(rules)
    }

    /// The verdicts of calls that earn no points. They stop short when the program's allowance is spent.
    pub(super) fn probe(&mut self, asked: &[&Judgement]) -> Result<Vec<Option<Verdict>>> {
        if is_spent(self.runner.stops) {
            return Ok(Vec::new());
        }
        let answers = self.ask(asked, Capture::Nothing, is_spent)?;
        Ok(answers.into_iter().map(|answer| answer.verdict).collect())
    }
}

fn fails_only_generated_cases(group: &GroupResult<'_>) -> bool {
    group.passes_written_cases() && group.failures(Origin::Generated).next().is_some()
}

fn is_spent(stops: Stops) -> bool {
    stops.exhaustions >= EXHAUSTIONS || stops.restarts >= RESTARTS
}

impl Walk {
    fn blamed_step(&self, failed: &Judgement, verdict: &Verdict) -> Option<BlamedStep> {
        let conclusion = self.smallest_wrong(failed, verdict)?.clone();
        let Step { rule, premises } = self.steps[&conclusion.call].clone();
        let verdict = self.verdicts[&conclusion.call].clone()?;
        Some(BlamedStep { rule, premises, conclusion, verdict })
    }

    /// The shortest judgement under `failed` that is wrong although all its premises are right.
    fn smallest_wrong<'a>(&'a self, failed: &'a Judgement, verdict: &Verdict) -> Option<&'a Judgement> {
        let mut candidates = Vec::new();
        let mut level = vec![failed];
        for _ in 0..LEVELS {
            let mut below = Vec::new();
            for judgement in level {
                let Some(step) = self.steps.get(&judgement.call) else { continue };
                let all_asked = step.premises.iter().all(|premise| self.verdicts.contains_key(&premise.call));
                let wrong: Vec<&Judgement> =
                    step.premises.iter().filter(|premise| self.may_explain(premise, verdict)).collect();
                if all_asked && wrong.is_empty() {
                    candidates.push(judgement);
                }
                below.extend(wrong);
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

    /// Whether the program fails `premise`. A fault is not put down to one that is not started: the program did
    /// without it.
    fn may_explain(&self, premise: &Judgement, failure: &Verdict) -> bool {
        match self.verdicts.get(&premise.call) {
            Some(Some(verdict)) => verdict.is_fault() || !failure.is_fault(),
            _ => false,
        }
    }
}
