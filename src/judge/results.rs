//! What the judge finds, hidden cases included. The report is the part of it that may be shown.

use std::collections::BTreeSet;

use super::verdict::Verdict;
use crate::rust::source::Line;
use crate::sheet::{Case, Group, Judgement, Origin, Question, Sheet, is_error};
use crate::term::Term;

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
    /// The index of the group that it is in.
    pub drawn_by: usize,
    /// The index of the group that answers for it.
    pub owner: usize,
    /// `None` when it passed.
    pub verdict: Option<Verdict>,
    /// Its verdict, once that belongs to a finding. It then costs its group nothing by itself.
    pub set_apart: Option<Verdict>,
    /// Whether it was stopped before it had used the whole time limit.
    pub was_cut_short: bool,
    pub prints: String,
    /// For a test, the assertion that failed.
    pub lines: Vec<Line>,
    /// Whether its answer changes with the order of a hash table.
    pub depends_on_order: bool,
    pub blamed: Option<BlamedStep>,
    /// The rules in its derivation, for a generated failure that blame could not follow.
    pub rules_used: BTreeSet<String>,
}

/// The failures on the unread calls of one function. The report makes a finding of it.
pub struct Disagreement<'a> {
    pub example: Shrunk,
    /// Whether it costs points as long as no teacher has decided.
    pub is_charged: bool,
    /// How many of those calls were asked.
    pub asked: usize,
    pub failures: Vec<CaseResult<'a>>,
    /// The indices of the groups that it costs, if it is charged.
    pub at_stake: Vec<usize>,
}

pub struct Shrunk {
    /// Whether it fails only after other calls, as when the code keeps a `static`.
    pub passes_alone: bool,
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
    /// One for each group of the sheet, in which no case has run yet.
    pub(super) fn not_run(sheet: &'a Sheet) -> Vec<GroupResult<'a>> {
        let mut groups = Vec::new();
        for question in &sheet.questions {
            for group in &question.groups {
                let owner = groups.len();
                let cases =
                    group.cases.iter().map(|case| CaseResult::not_run(case, question, owner)).collect();
                groups.push(GroupResult { question, group, cases, earned: false, shrunk: None });
            }
        }
        groups
    }

    /// A group shows the case that it is lost to, whichever group drew it.
    pub(super) fn lose_to(&mut self, failure: CaseResult<'a>) {
        self.earned = false;
        let is_own = self.cases.iter().any(|own| std::ptr::eq(own.case, failure.case));
        if !is_own {
            self.cases.push(failure);
        }
    }

    pub fn of(&self, origin: Origin) -> impl Iterator<Item = &CaseResult<'a>> {
        self.cases.iter().filter(move |result| result.case.origin == origin)
    }

    /// The public cases, then the hidden ones.
    pub fn written(&self) -> impl Iterator<Item = &CaseResult<'a>> {
        self.of(Origin::Public).chain(self.of(Origin::Hidden))
    }

    /// The cases of one origin that ran and did not pass.
    pub fn failures(&self, origin: Origin) -> impl Iterator<Item = &CaseResult<'a>> {
        self.of(origin).filter(|result| result.has_failed())
    }

    pub fn passes_written_cases(&self) -> bool {
        self.written().all(|result| result.verdict.is_none())
    }

    pub fn depends_on_order(&self) -> bool {
        self.cases.iter().any(|case| case.depends_on_order)
            || self.shrunk.as_ref().is_some_and(|shrunk| shrunk.depends_on_order)
    }

    /// The public cases that did not pass, smallest first, then the shrunk one.
    pub fn examples(&self) -> Vec<Example<'_>> {
        let mut examples: Vec<Example<'_>> =
            self.of(Origin::Public).filter_map(CaseResult::example).collect();
        examples.sort_by_key(|example| (*example.verdict == Verdict::Skipped, example.judgement.call.len()));

        let mut rules_seen = BTreeSet::new();
        for (rank, example) in examples.iter_mut().enumerate() {
            let Some(step) = example.blamed else { continue };
            let is_first_of_its_rule = rules_seen.insert(&step.rule);
            if rank >= BLAMES_SHOWN && !is_first_of_its_rule {
                example.blamed = None;
            }
        }
        if let Some(shrunk) = &self.shrunk {
            examples.push(shrunk.example());
        }
        // The rule behind a `todo!()` is never shown.
        for example in &mut examples {
            example.blamed = example.blamed.filter(|step| step.verdict.is_fault());
        }
        examples
    }
}

impl<'a> CaseResult<'a> {
    pub fn not_run(case: &'a Case, question: &'a Question, owner: usize) -> CaseResult<'a> {
        CaseResult {
            case,
            question: &question.id,
            drawn_by: owner,
            owner,
            verdict: Some(Verdict::Skipped),
            set_apart: None,
            was_cut_short: false,
            prints: String::new(),
            lines: Vec::new(),
            depends_on_order: false,
            blamed: None,
            rules_used: BTreeSet::new(),
        }
    }

    /// Whether it ran and did not pass.
    pub fn has_failed(&self) -> bool {
        self.verdict.as_ref().is_some_and(|verdict| *verdict != Verdict::Skipped)
    }

    /// Whether the code did something wrong on it, as opposed to nothing.
    pub fn is_fault(&self) -> bool {
        self.verdict.as_ref().is_some_and(Verdict::is_fault)
    }

    /// Whether the code ran out of time, stack or memory on it.
    pub fn is_exhaustion(&self) -> bool {
        self.verdict.as_ref().is_some_and(Verdict::is_exhaustion)
    }

    /// The blamed rule.
    pub fn rule(&self) -> Option<&str> {
        self.blamed.as_ref().map(|step| step.rule.as_str())
    }

    /// `None` when it passed, or is no call.
    pub fn example(&self) -> Option<Example<'_>> {
        Some(Example {
            name: Some(&self.case.name),
            judgement: self.case.call()?,
            verdict: self.verdict.as_ref()?,
            prints: &self.prints,
            blamed: self.blamed.as_ref(),
        })
    }
}

impl Disagreement<'_> {
    pub fn shown(&self) -> Example<'_> {
        let mut example = self.example.example();
        // The rule behind a `todo!()` is never shown.
        example.blamed = example.blamed.filter(|step| step.verdict.is_fault());
        example
    }
}

impl Shrunk {
    pub fn example(&self) -> Example<'_> {
        Example {
            name: None,
            judgement: &self.judgement,
            verdict: &self.verdict,
            prints: &self.prints,
            blamed: self.blamed.as_ref(),
        }
    }
}

impl BlamedStep {
    /// Whether the answer is an error that a premise gives. No rule applies then.
    pub fn passes_an_error_on(&self) -> bool {
        let Some(own) = self.error() else { return false };
        let mut of_premises = self.premises.iter().filter_map(|premise| error_name(&premise.expect));
        // The name is empty where a case accepts any error.
        of_premises.any(|other| own.is_empty() || own == other)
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

fn error_name(answer: &str) -> Option<String> {
    if !is_error(answer) {
        return None;
    }
    let error = answer.parse::<Term>().ok()?.fields();
    Some(error.head().unwrap_or_default().to_owned())
}

/// The rules that the program gets wrong, in the sheet's order. Those of written cases come first.
pub fn blamed_rules(groups: &[GroupResult<'_>]) -> Vec<String> {
    let mut cases: Vec<&CaseResult<'_>> = groups.iter().flat_map(|group| &group.cases).collect();
    cases.sort_by_key(|result| result.case.origin == Origin::Generated);
    let mut rules = Vec::new();
    for step in cases.into_iter().filter_map(|result| result.blamed.as_ref()) {
        if step.verdict.is_fault() && !rules.contains(&step.rule) {
            rules.push(step.rule.clone());
        }
    }
    rules
}
