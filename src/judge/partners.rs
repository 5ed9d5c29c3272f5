//! Finds the rule that spoils another.
//!
//! A `let` whose scope leaks is right by itself, and spoils the `+` around it, so blame falls on the rule for `+`.
//! The rule for `let` is then its partner. There are two signs of that. The failure goes away when the bound name
//! is changed: see `leaks.rs`. Or else the rule fails only over premises that lengthen the environment, by a rule
//! that the sheet brings in later. That sign serves where variables have no names.
//!
//! A sheet may have a rule for just that case: one that none of its examples shows without a binder. The blame is
//! then right as it is.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::OnceLock;

use super::examiner::Judge;
use super::leaks::has_a_binder;
use super::results::BlamedStep;
use crate::error::Result;
use crate::reference::{Session, Step};
use crate::sheet::{Origin, Sheet};
use crate::term::Term;

/// How many of the steps that are blamed on one rule are compared.
const STEPS_COMPARED: usize = 12;

/// The order in which a sheet brings in its rules.
pub struct Curriculum {
    /// The public calls of each group.
    calls: Vec<Vec<String>>,
    /// Each rule that concludes one of them.
    rules: OnceLock<HashMap<String, TaughtRule>>,
}

struct TaughtRule {
    /// That of the first group in which it concludes a call.
    rank: usize,
    /// Whether each call that it concludes binds a name.
    is_about_binders: bool,
}

impl Curriculum {
    pub fn of(sheet: &Sheet) -> Curriculum {
        let mut calls = Vec::new();
        for group in sheet.groups() {
            let public =
                group.calls().filter(|case| case.origin == Origin::Public && case.judgement().has_value());
            calls.push(public.map(|case| case.judgement().call.clone()).collect());
        }
        Curriculum { calls, rules: OnceLock::new() }
    }

    fn rules(&self, reference: &mut dyn Session) -> Result<&HashMap<String, TaughtRule>> {
        if let Some(rules) = self.rules.get() {
            return Ok(rules);
        }
        let mut rules = HashMap::new();
        for (rank, calls) in self.calls.iter().enumerate() {
            for (call, step) in calls.iter().zip(reference.steps(calls)?) {
                let Some(step) = step else { continue };
                let rule = rules.entry(step.rule).or_insert(TaughtRule { rank, is_about_binders: true });
                if !call.parse().is_ok_and(|call| has_a_binder(&call)) {
                    rule.is_about_binders = false;
                }
            }
        }
        Ok(self.rules.get_or_init(|| rules))
    }
}

impl Judge<'_> {
    /// For each rule of `steps` that has some, its partners.
    pub(super) fn partners(
        &mut self,
        mut steps: Vec<&BlamedStep>,
        curriculum: &Curriculum,
    ) -> Result<BTreeMap<String, Vec<String>>> {
        steps.sort_by_key(|step| (&step.rule, step.conclusion.call.len(), &step.conclusion.call));
        steps.dedup_by_key(|step| &step.conclusion.call);
        let mut partners = BTreeMap::new();
        for of_one_rule in steps.chunk_by(|one, other| one.rule == other.rule) {
            let mut rules = self.partners_by_renaming(of_one_rule, curriculum)?;
            if rules.is_empty() {
                rules = self.partners_by_order(of_one_rule, curriculum)?;
            }
            if !rules.is_empty() {
                partners.insert(of_one_rule[0].rule.clone(), rules);
            }
        }
        Ok(partners)
    }

    /// `steps` are blamed on one rule, and the smallest is first.
    fn partners_by_renaming(
        &mut self,
        steps: &[&BlamedStep],
        curriculum: &Curriculum,
    ) -> Result<Vec<String>> {
        let mut rules = BTreeSet::new();
        for step in steps.iter().take(STEPS_COMPARED) {
            rules.extend(self.leaking_rules(step)?);
            // A step that fails without any rule that leaks shows a fault of the blamed rule itself.
            if rules.is_empty() || self.rules_used(&step.conclusion.call)?.is_disjoint(&rules) {
                return Ok(Vec::new());
            }
        }
        let blamed = &steps[0].rule;
        let taught = curriculum.rules(&mut *self.reference)?;
        if taught.get(blamed).is_some_and(|rule| rule.is_about_binders) {
            return Ok(Vec::new());
        }
        rules.remove(blamed);
        Ok(rules.into_iter().collect())
    }

    /// `steps` are blamed on one rule, and the smallest is first.
    fn partners_by_order(&mut self, steps: &[&BlamedStep], curriculum: &Curriculum) -> Result<Vec<String>> {
        let smallest = steps[0];
        // One step alone may be so by chance, and a name can only leak from one premise into another.
        if steps.len() < 2 || smallest.premises.len() < 2 || smallest.lacks_a_check() {
            return Ok(Vec::new());
        }
        let taught = curriculum.rules(&mut *self.reference)?;
        let Some(blamed) = taught.get(&smallest.rule) else { return Ok(Vec::new()) };

        let premises: Vec<String> = smallest.premises.iter().map(|premise| premise.call.clone()).collect();
        let mut rules = Vec::new();
        for (call, step) in premises.iter().zip(self.reference.steps(&premises)?) {
            if let Some(step) = step
                && binds(call, &step)
                && taught.get(&step.rule).is_some_and(|rule| rule.rank > blamed.rank)
            {
                rules.push(step.rule);
            }
        }
        for step in steps.iter().take(STEPS_COMPARED) {
            if rules.is_empty() {
                break;
            }
            let used = self.rules_used(&step.conclusion.call)?;
            rules.retain(|rule| used.contains(rule));
        }
        rules.sort();
        rules.dedup();
        Ok(rules)
    }
}

/// Whether a premise has a longer list than the `call` has, as an environment with one more binding.
fn binds(call: &str, step: &Step) -> bool {
    step.premises.iter().any(|premise| items_in_lists(&premise.call) > items_in_lists(call))
}

fn items_in_lists(call: &str) -> usize {
    let Ok(call) = call.parse::<Term>() else { return 0 };
    let mut count = 0;
    for argument in call.parts() {
        if let Term::List(items) = argument {
            count += items.len();
        }
    }
    count
}
