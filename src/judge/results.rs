//! What the judge finds, hidden cases included. The report is the part of it that may be shown.

use std::collections::BTreeSet;

use super::Verdict;
use crate::sheet::{Case, Group, Judgement, Origin, Question};

/// How many of a group's failures are shown with their blamed step, beyond the first of each rule.
const BLAMES_SHOWN: usize = 3;

pub struct GroupResult<'a> {
    pub question: &'a Question,
    pub group: &'a Group,
    pub cases: Vec<CaseResult<'a>>,
    pub earned: bool,
    /// A failing generated case, cut down, when no public case shows why the group is lost.
    pub shrunk: Option<Shrunk>,
}

#[derive(Clone)]
pub struct CaseResult<'a> {
    pub case: &'a Case,
    /// The question for which it was written or drawn.
    pub question: &'a str,
    /// The index of the group that answers for it.
    pub owner: usize,
    /// `None` when it passed.
    pub verdict: Option<Verdict>,
    pub prints: String,
    /// Whether its answer changes with the order of a hash table.
    pub depends_on_order: bool,
    pub blamed: Option<BlamedStep>,
    /// The rules in its derivation, for a generated failure that blame could not follow.
    pub rules_used: BTreeSet<String>,
}

pub struct Shrunk {
    pub depends_on_order: bool,
    pub judgement: Judgement,
    pub verdict: Verdict,
    pub prints: String,
    pub blamed: Option<BlamedStep>,
}

/// A judgement that the program gets wrong, although it gets all its premises right.
#[derive(Debug, Clone)]
pub struct BlamedStep {
    pub rule: String,
    pub premises: Vec<Judgement>,
    pub conclusion: Judgement,
    pub verdict: Verdict,
}

/// A failure that may be shown.
#[derive(Clone, Copy)]
pub struct Example<'a> {
    /// `None` for a generated case.
    pub name: Option<&'a str>,
    pub judgement: &'a Judgement,
    pub verdict: &'a Verdict,
    pub prints: &'a str,
    pub blamed: Option<&'a BlamedStep>,
}

impl<'a> GroupResult<'a> {
    pub fn of(&self, origin: Origin) -> impl Iterator<Item = &CaseResult<'a>> {
        self.cases.iter().filter(move |result| result.case.origin == origin)
    }

    /// The cases of one origin that ran and did not pass.
    pub fn failures(&self, origin: Origin) -> impl Iterator<Item = &CaseResult<'a>> {
        self.of(origin).filter(|result| result.has_failed())
    }

    pub fn passes_written_cases(&self) -> bool {
        self.of(Origin::Public).chain(self.of(Origin::Hidden)).all(|result| result.verdict.is_none())
    }

    pub fn depends_on_order(&self) -> bool {
        self.cases.iter().any(|case| case.depends_on_order)
            || self.shrunk.as_ref().is_some_and(|shrunk| shrunk.depends_on_order)
    }

    /// The public cases that did not pass, smallest first, then the shrunk one.
    pub fn examples(&self) -> Vec<Example<'_>> {
        let public = self.of(Origin::Public).filter_map(|result| {
            Some(Example {
                name: Some(&result.case.name),
                judgement: &result.case.judgement,
                verdict: result.verdict.as_ref()?,
                prints: &result.prints,
                blamed: result.blamed.as_ref(),
            })
        });
        let mut examples = Vec::from_iter(public);
        examples.sort_by_key(|example| (*example.verdict == Verdict::Skipped, example.judgement.call.len()));
        let mut rules = BTreeSet::new();
        for (rank, example) in examples.iter_mut().enumerate() {
            example.blamed.take_if(|step| !rules.insert(step.rule.clone()) && rank >= BLAMES_SHOWN);
        }
        examples.extend(self.shrunk.iter().map(|Shrunk { judgement, verdict, prints, blamed, .. }| {
            Example { name: None, judgement, verdict, prints, blamed: blamed.as_ref() }
        }));
        for example in &mut examples {
            example.blamed.take_if(|step| !step.verdict.is_fault());
        }
        examples
    }
}

impl CaseResult<'_> {
    pub fn has_failed(&self) -> bool {
        self.verdict.as_ref().is_some_and(|verdict| *verdict != Verdict::Skipped)
    }

    /// The blamed rule.
    pub fn rule(&self) -> Option<&str> {
        self.blamed.as_ref().map(|step| step.rule.as_str())
    }
}

/// The rules that the program gets wrong, in the order in which the sheet meets them.
pub fn blamed_rules(groups: &[GroupResult<'_>]) -> Vec<String> {
    let (mut cases, mut seen) =
        (Vec::from_iter(groups.iter().flat_map(|group| &group.cases)), BTreeSet::new());
    cases.sort_by_key(|result| result.case.origin == Origin::Generated);
    let steps = cases.into_iter().flat_map(|result| &result.blamed).filter(|step| step.verdict.is_fault());
    steps.filter(|step| seen.insert(&step.rule)).map(|step| step.rule.clone()).collect()
}
