//! What a report shows beyond the verdicts. No mark depends on it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::OnceLock;

use super::{BlamedStep, GroupResult, Judge, Verdict};
use crate::error::Result;
use crate::reference::{Session, Step};
use crate::run::Voice;
use crate::sheet::{Judgement, Origin, Sheet, Style, is_error};
use crate::term::Term;

/// How many of the steps that are blamed on one rule are compared.
const STEPS_COMPARED: usize = 12;

#[derive(Default)]
pub struct Details {
    /// Terms in concrete syntax, by their plain spelling.
    pub quotations: HashMap<String, String>,
    /// The program's own answer to each premise that a checker judges.
    pub accepted: HashMap<String, String>,
    /// For a blamed rule, the later ones without which it never fails.
    pub partners: BTreeMap<String, Vec<String>>,
}

/// The order in which a sheet brings in its rules.
pub struct Curriculum {
    /// The public calls of each question.
    calls: Vec<Vec<String>>,
    /// The rank of the first question in which each rule concludes one.
    ranks: OnceLock<HashMap<String, usize>>,
}

impl Curriculum {
    pub fn of(sheet: &Sheet) -> Curriculum {
        let calls = sheet.questions.iter().map(|question| {
            let cases = question.groups.iter().flat_map(|group| &group.cases);
            let public = cases.filter(|case| case.origin == Origin::Public && case.judgement.has_value());
            public.map(|case| case.judgement.call.clone()).collect()
        });
        Curriculum { calls: calls.collect(), ranks: OnceLock::new() }
    }

    fn ranks(&self, reference: &mut Session<'_>) -> Result<&HashMap<String, usize>> {
        if let Some(ranks) = self.ranks.get() {
            return Ok(ranks);
        }
        let mut ranks = HashMap::new();
        for (rank, calls) in self.calls.iter().enumerate().rev() {
            ranks.extend(reference.steps(calls)?.into_iter().flatten().map(|step| (step.rule, rank)));
        }
        Ok(self.ranks.get_or_init(|| ranks))
    }
}

impl Judge<'_> {
    pub fn details(&mut self, groups: &[GroupResult<'_>], curriculum: &Curriculum) -> Result<Details> {
        let (mut judgements, mut verdicts): (Vec<&Judgement>, Vec<&Verdict>) = (Vec::new(), Vec::new());
        let mut steps = Vec::new();
        for example in groups.iter().flat_map(GroupResult::examples) {
            judgements.push(example.judgement);
            verdicts.push(example.verdict);
            if let Some(step) = example.blamed {
                judgements.extend(step.premises.iter().chain([&step.conclusion]));
                verdicts.push(&step.verdict);
                steps.push(step);
            }
        }
        let accepted = self.accepted_premises(&steps)?;
        let answers =
            verdicts.into_iter().filter_map(Verdict::answer).chain(accepted.values().map(String::as_str));
        let quotations = self.quotations(&judgements, answers)?;
        let cases = groups
            .iter()
            .flat_map(|group| &group.cases)
            .filter(|result| result.case.origin != Origin::Hidden);
        steps.extend(cases.flat_map(|result| &result.blamed).filter(|step| step.verdict.is_fault()));
        Ok(Details { quotations, accepted, partners: self.partners(steps, curriculum)? })
    }

    /// All in one exchange.
    pub fn quotations<'t>(
        &mut self,
        judgements: &[&Judgement],
        answers: impl Iterator<Item = &'t str>,
    ) -> Result<HashMap<String, String>> {
        if self.sheet.style == Style::Rust {
            return Ok(HashMap::new());
        }
        let mut terms =
            BTreeSet::from_iter(answers.filter(|answer| answer.parse::<Term>().is_ok()).map(str::to_owned));
        for asked in judgements {
            terms.insert(asked.call.clone());
            if asked.has_value() && !self.sheet.compare.is_checked(&asked.call) {
                terms.insert(self.sheet.compare.canonical(&asked.call, &asked.expect));
            }
        }
        let shown = self.reference.show(&Vec::from_iter(terms.iter().map(String::as_str)))?;
        Ok(terms.into_iter().zip(shown).filter_map(|(term, shown)| Some((term, shown?))).collect())
    }

    fn accepted_premises(&mut self, steps: &[&BlamedStep]) -> Result<HashMap<String, String>> {
        let premises = steps.iter().flat_map(|step| &step.premises).map(|premise| premise.call.as_str());
        let calls =
            Vec::from_iter(BTreeSet::from_iter(premises.filter(|call| self.sheet.compare.is_checked(call))));
        let replies = self.runner.ask(&calls, Voice::Quiet, |_| true)?;
        Ok(calls
            .into_iter()
            .zip(replies)
            .flat_map(|(call, reply)| Some((call.to_owned(), reply.outcome.ok()?)))
            .collect())
    }

    /// A `let` whose scope leaks is right by itself, and spoils the `+` around it. The sign of that is
    /// a rule that fails only over premises that bind a name, by a rule of a later question.
    fn partners(
        &mut self,
        mut steps: Vec<&BlamedStep>,
        curriculum: &Curriculum,
    ) -> Result<BTreeMap<String, Vec<String>>> {
        steps.sort_by_key(|step| (&step.rule, step.conclusion.call.len(), &step.conclusion.call));
        steps.dedup_by_key(|step| &step.conclusion.call);
        let mut partners = BTreeMap::new();
        for alike in steps.chunk_by(|one, other| one.rule == other.rule) {
            // One step alone may be so by chance.
            if alike.len() < 2 || alike[0].premises.len() < 2 || alike[0].lacks_a_check() {
                continue;
            }
            let (rule, ranks) = (&alike[0].rule, curriculum.ranks(&mut self.reference)?);
            let premises = Vec::from_iter(alike[0].premises.iter().map(|premise| premise.call.clone()));
            let below = premises.iter().zip(self.reference.steps(&premises)?);
            let mut later = Vec::from_iter(
                below.filter_map(|(call, step)| Some(step.filter(|step| binds(call, step))?.rule)),
            );
            later.retain(|other| ranks.contains_key(rule) && ranks.get(other) > ranks.get(rule));
            for step in alike.iter().take(STEPS_COMPARED) {
                if !later.is_empty() {
                    let used = self.rules_used(&step.conclusion.call)?;
                    later.retain(|other| used.contains(other));
                }
            }
            later.sort();
            later.dedup();
            partners.extend((!later.is_empty()).then(|| (rule.clone(), later)));
        }
        Ok(partners)
    }
}

impl BlamedStep {
    /// Whether the answer is an error that a premise gives. No rule applies then.
    pub fn passes_an_error_on(&self) -> bool {
        let own = error_name(&self.conclusion.expect);
        // A case may accept any error.
        let is_same = |other: String| own.as_ref().is_some_and(|own| own.is_empty() || *own == other);
        self.premises.iter().filter_map(|premise| error_name(&premise.expect)).any(is_same)
    }

    /// Whether the answer is an error of this very step. No rule applies then either.
    pub fn lacks_a_check(&self) -> bool {
        is_error(&self.conclusion.expect) && !self.passes_an_error_on()
    }

    /// The constructor of the error that it should give.
    pub fn error(&self) -> Option<String> {
        error_name(&self.conclusion.expect)
    }
}

/// Whether a premise has a longer list than the `call` has, as an environment with one more binding.
fn binds(call: &str, step: &Step) -> bool {
    let lengths = |call: &str| {
        let length = |argument: &Term| if let Term::List(items) = argument { items.len() } else { 0 };
        call.parse::<Term>().map(|call| call.parts().iter().map(length).sum::<usize>()).unwrap_or(0)
    };
    step.premises.iter().any(|premise| lengths(&premise.call) > lengths(call))
}

fn error_name(answer: &str) -> Option<String> {
    let error = is_error(answer).then(|| answer.parse::<Term>().ok()).flatten()?.fields();
    Some(error.head().unwrap_or_default().to_owned())
}
