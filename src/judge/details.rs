//! What a report shows beyond the verdicts. No mark depends on it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::examiner::Judge;
use super::partners::Curriculum;
use super::results::{BlamedStep, Example, GroupResult};
use crate::error::Result;
use crate::run::{Capture, at_first_crash};
use crate::sheet::Origin;
use crate::term::Term;

#[derive(Default)]
pub struct Details {
    /// Terms in concrete syntax, by their plain spelling. Both are in OCaml's notation.
    pub quotations: HashMap<String, String>,
    /// The program's own answer to each premise that a checker judges.
    pub accepted: HashMap<String, String>,
    /// For a blamed rule, the ones that bind a name and without which it never fails.
    pub partners: BTreeMap<String, Vec<String>>,
}

impl Judge<'_> {
    /// `examples` are all the failures that are shown.
    pub fn details(
        &mut self,
        groups: &[GroupResult<'_>],
        examples: &[Example<'_>],
        curriculum: &Curriculum,
    ) -> Result<Details> {
        let mut steps: Vec<&BlamedStep> = examples.iter().filter_map(|example| example.blamed).collect();
        let accepted = self.accepted_premises(&steps)?;
        let own_answers: Vec<&str> = accepted.values().map(String::as_str).collect();
        let quotations = self.quotations(examples, &own_answers)?;

        // Partners are looked for in the steps that are not shown too, but never in a hidden case.
        for result in groups.iter().flat_map(|group| &group.cases) {
            if let Some(step) = &result.blamed
                && step.verdict.is_fault()
                && result.case.origin != Origin::Hidden
            {
                steps.push(step);
            }
        }
        let partners = self.partners(steps, curriculum)?;
        Ok(Details { quotations, accepted, partners })
    }

    /// The concrete syntax of every term in `examples`, and of some more `answers`, all in one exchange.
    pub fn quotations(
        &mut self,
        examples: &[Example<'_>],
        answers: &[&str],
    ) -> Result<HashMap<String, String>> {
        let mut quotations = HashMap::new();
        // A handout's recording may hold the quotations of a `syntax.rs` that is not handed out.
        if !self.sheet.has_syntax && self.reference.is_live() {
            return Ok(quotations);
        }
        let terms = self.terms_shown(examples, answers);
        let asked: Vec<&str> = terms.iter().map(String::as_str).collect();
        for (term, shown) in terms.iter().zip(self.reference.show(&asked)?) {
            if let Some(shown) = shown {
                quotations.insert(term.clone(), shown);
            }
        }
        Ok(quotations)
    }

    fn terms_shown(&self, examples: &[Example<'_>], more_answers: &[&str]) -> BTreeSet<String> {
        let mut judgements = Vec::new();
        let mut answers = more_answers.to_vec();
        for example in examples {
            judgements.push(example.judgement);
            if let Some(answer) = example.verdict.answer() {
                answers.push(answer);
            }
            if let Some(step) = example.blamed {
                judgements.extend(&step.premises);
                judgements.push(&step.conclusion);
                if let Some(answer) = step.verdict.answer() {
                    answers.push(answer);
                }
            }
        }
        let compare = &self.sheet.compare;
        let mut terms = BTreeSet::new();
        for judgement in judgements {
            terms.insert(judgement.call.clone());
            if judgement.has_value() && !compare.is_checked(&judgement.call) {
                terms.insert(compare.canonical(&judgement.call, &judgement.expect));
            }
        }
        for answer in answers {
            // One that was cut short is no term.
            if answer.parse::<Term>().is_ok() {
                terms.insert(answer.to_owned());
            }
        }
        terms
    }

    fn accepted_premises(&mut self, steps: &[&BlamedStep]) -> Result<HashMap<String, String>> {
        let mut calls = Vec::new();
        for premise in steps.iter().flat_map(|step| &step.premises) {
            if self.sheet.compare.is_checked(&premise.call) {
                calls.push(premise.call.as_str());
            }
        }
        calls.sort();
        calls.dedup();
        let mut accepted = HashMap::new();
        let replies = self.runner.ask(&calls, Capture::Nothing, at_first_crash)?;
        for (call, reply) in calls.iter().zip(replies) {
            if let Ok(answer) = reply.outcome {
                accepted.insert(call.to_string(), answer);
            }
        }
        Ok(accepted)
    }
}
