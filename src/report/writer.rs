//! Writes a failure's calls and answers as they are shown: in the sheet's concrete syntax, where that helps.

use std::collections::BTreeMap;

use super::{Blame, BlameKind, Expected, Failure, FailureKind, Premise};
use crate::judge::{BlamedStep, Details, Example, Verdict};
use crate::sheet::{Judgement, Sheet, function};

impl Failure {
    pub fn of(example: Example<'_>, sheet: &Sheet, details: &Details) -> Failure {
        let quoting = quoting(&example, sheet, details);
        Writer { sheet, details, quoting }.failure(example)
    }
}

/// How much of a failure is in concrete syntax. It is the same for the case and for its blamed step.
#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    Nothing,
    Calls,
    Everything,
}

fn quoting(example: &Example<'_>, sheet: &Sheet, details: &Details) -> Quoting {
    let Judgement { call, expect } = example.judgement;
    let has_concrete_syntax = |term: &str| details.quotations.get(term).is_some_and(|quoted| quoted != term);

    // An answer has no quotation when it was cut short, or when a handout cannot write it. The expected
    // answer must then stay a tree too, and so must the call if that would mix the two notations.
    if let Some(actual) = example.verdict.answer()
        && !details.quotations.contains_key(actual)
    {
        let expected = sheet.compare.canonical(call, expect);
        return if has_concrete_syntax(&expected) { Quoting::Nothing } else { Quoting::Calls };
    }
    if sheet.quote_answers || has_concrete_syntax(call) {
        return Quoting::Everything;
    }
    // A parser's answer is a tree, which its own syntax would hide.
    Quoting::Nothing
}

/// Writes the parts of one failure.
struct Writer<'a> {
    sheet: &'a Sheet,
    details: &'a Details,
    quoting: Quoting,
}

impl Writer<'_> {
    fn failure(&self, example: Example<'_>) -> Failure {
        let call = &example.judgement.call;
        Failure {
            case: example.name.map(str::to_owned),
            kind: FailureKind::Call,
            call: self.call(call),
            expected: self.expected(example.judgement),
            verdict: self.verdict(call, example.verdict),
            prints: example.prints.to_owned(),
            blame: example.blamed.map(|step| self.blame(step)),
            behaviour: self.behaviour(call),
            lines: Vec::new(),
        }
    }

    /// What the sheet says that its checker wants of this call.
    fn behaviour(&self, call: &str) -> String {
        if !self.sheet.compare.is_checked(call) {
            return String::new();
        }
        self.sheet.checks.get(function(call)).cloned().unwrap_or_default()
    }

    fn blame(&self, step: &BlamedStep) -> Blame {
        let kind = blame_kind(step);
        let statement = match kind {
            BlameKind::ApplyRule => self.rule_text(&step.rule),
            BlameKind::Check => self.check_text(step),
            BlameKind::PassError => String::new(),
        };
        let partners = if kind == BlameKind::Check { BTreeMap::new() } else { self.partners(&step.rule) };
        Blame {
            rule: step.rule.clone(),
            kind,
            statement,
            partners,
            premises: step.premises.iter().map(|premise| self.premise(premise)).collect(),
            call: self.call(&step.conclusion.call),
            expected: self.expected(&step.conclusion),
            verdict: self.verdict(&step.conclusion.call, &step.verdict),
        }
    }

    fn rule_text(&self, rule: &str) -> String {
        self.sheet.rules.get(rule).cloned().unwrap_or_default()
    }

    /// A sheet may describe the check for one error of a rule, or all the checks of the rule at once.
    fn check_text(&self, step: &BlamedStep) -> String {
        let checks = &self.sheet.checks;
        let rule_and_error = format!("{} {}", step.rule, step.error().unwrap_or_default());
        let text = checks.get(&rule_and_error).or(checks.get(&step.rule));
        text.cloned().unwrap_or_default()
    }

    fn partners(&self, rule: &str) -> BTreeMap<String, String> {
        let Some(partners) = self.details.partners.get(rule) else { return BTreeMap::new() };
        partners.iter().map(|partner| (partner.clone(), self.rule_text(partner))).collect()
    }

    /// Where a checker accepted the student's own answer to the premise, that answer is the one shown.
    fn premise(&self, premise: &Judgement) -> Premise {
        let answer = match self.details.accepted.get(&premise.call) {
            Some(own) => Expected::Answer(self.answer(&premise.call, own)),
            None => self.expected(premise),
        };
        Premise { call: self.call(&premise.call), answer }
    }

    fn verdict(&self, call: &str, verdict: &Verdict) -> Verdict {
        let mut verdict = verdict.clone();
        if let Verdict::WrongAnswer { actual } | Verdict::Rejected { actual, .. } = &mut verdict {
            *actual = self.answer(call, actual);
        }
        verdict
    }

    fn expected(&self, judgement: &Judgement) -> Expected {
        let Judgement { call, expect } = judgement;
        if self.sheet.compare.is_checked(call) {
            return Expected::Checked;
        }
        let canonical = self.sheet.compare.canonical(call, expect);
        Expected::Answer(self.answer(call, &canonical))
    }

    fn call(&self, call: &str) -> String {
        match self.details.quotations.get(call) {
            Some(quoted) if self.quoting != Quoting::Nothing => self.sheet.written_call(quoted),
            _ => self.sheet.written_call(call),
        }
    }

    fn answer(&self, call: &str, answer: &str) -> String {
        match self.details.quotations.get(answer) {
            Some(quoted) if self.quoting == Quoting::Everything => self.sheet.written_answer(call, quoted),
            _ => self.sheet.written_answer(call, answer),
        }
    }
}

fn blame_kind(step: &BlamedStep) -> BlameKind {
    if step.passes_an_error_on() {
        BlameKind::PassError
    } else if step.lacks_a_check() {
        BlameKind::Check
    } else {
        BlameKind::ApplyRule
    }
}
