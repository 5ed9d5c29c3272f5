//! Which failures of a group are worth showing in full.

use super::{BlameKind, Failure, FailureKind, GroupReport};
use crate::judge::Verdict;

/// Tests that fail for one fault fail at different lines, so only the first few of a group are shown.
const TESTS_SHOWN: usize = 3;

/// What a failure comes from. Two failures with the same culprit are one fault.
#[derive(PartialEq)]
pub enum Culprit<'a> {
    /// The student's line that led to a panic or a `todo!()`.
    Line {
        file: &'a str,
        number: u32,
    },
    Rule(&'a str),
    /// A check that is missing from the code for this rule.
    CheckOf(&'a str),
}

pub fn culprit(failure: &Failure) -> Option<Culprit<'_>> {
    // A line may break a lint and also panic, and those are two faults.
    if failure.kind == FailureKind::Lint {
        return None;
    }
    if let Some(line) = failure.lines.first() {
        return Some(Culprit::Line { file: &line.file, number: line.number });
    }
    let blame = failure.blame.as_ref()?;
    if blame.kind == BlameKind::Check {
        return Some(Culprit::CheckOf(&blame.rule));
    }
    // If a rule only goes wrong together with a partner, the fault is more likely the partner's.
    let first_partner = blame.partners.keys().next();
    Some(Culprit::Rule(first_partner.unwrap_or(&blame.rule)))
}

impl GroupReport {
    /// The smallest failure of each culprit, and of each kind of verdict where the culprit is unknown.
    pub fn examples(&self) -> Vec<&Failure> {
        let mut examples: Vec<&Failure> = Vec::new();
        for failure in &self.failures {
            let was_judged = failure.verdict != Verdict::Skipped && !failure.verdict.is_unchecked();
            let is_test_or_run = !matches!(failure.kind, FailureKind::Call | FailureKind::Lint);
            let has_room = !is_test_or_run || examples.len() < TESTS_SHOWN;
            let is_new = !examples.iter().any(|shown| repeats(failure, shown));
            if was_judged && has_room && is_new {
                examples.push(failure);
            }
        }
        examples
    }
}

/// Whether `failure` tells nothing new to one who has read `shown`.
fn repeats(failure: &Failure, shown: &Failure) -> bool {
    if let Some(own) = culprit(failure) {
        return culprit(shown) == Some(own);
    }
    if failure.kind == FailureKind::Call || failure.verdict.is_exhaustion() {
        return shown.verdict.is_like(&failure.verdict);
    }
    shown.verdict == failure.verdict
}
