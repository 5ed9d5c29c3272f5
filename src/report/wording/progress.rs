//! The sentences that count the cases of a question or of a group.

use super::spelling::s;
use crate::language::say;
use crate::report::{Failure, GroupReport, QuestionReport, Report};

pub fn not_started() -> String {
    say!("not started", "non commencée")
}

pub fn unchecked() -> String {
    say!("checked at grading", "vérifié à la notation")
}

/// Such as `3 of 5 cases pass; 1 not run`.
pub fn progress(question: &QuestionReport, report: &Report) -> String {
    if question.not_started() {
        return not_started();
    }
    let (passed, cases) = question.tally();
    if cases == 0 {
        return generated_progress(question);
    }
    let left_to_grading = question.unchecked();
    if left_to_grading == cases {
        return unchecked();
    }

    let mut parts = vec![cases_passed(passed, cases)];
    if question.groups.iter().any(GroupReport::reaches_a_cut) {
        parts.push(say!("stopped by a cut", "arrêté par du code retiré"));
    }
    // All its cases may pass, and yet earn nothing.
    if question.groups.iter().any(GroupReport::has_forbidden_code) {
        parts.push(say!("forbidden code", "code interdit"));
    }
    let skipped = question.skipped();
    if skipped > 0 {
        parts.push(cases_not_run(skipped));
    }
    if left_to_grading > 0 {
        parts
            .push(say!("{left_to_grading} checked at grading", "{left_to_grading} à vérifier à la notation"));
    }
    if let Some(failures) = generated_failures_of(question, report) {
        parts.push(failures);
    }
    parts.join(&say!("; ", " ; "))
}

fn cases_not_run(skipped: usize) -> String {
    let ending = s(skipped);
    say!("{skipped} not run", "{skipped} non exécuté{ending}")
}

fn cases_passed(passed: usize, cases: usize) -> String {
    let cases_ending = s(cases);
    let passed_ending = s(passed);
    say!("{passed} of {cases} case{cases_ending} pass", "{passed} cas réussi{passed_ending} sur {cases}")
}

/// The progress of a question that has no written case.
fn generated_progress(question: &QuestionReport) -> String {
    let all: usize = question.groups.iter().map(|group| group.generated.cases).sum();
    if all == 0 {
        return String::new();
    }
    let skipped: usize = question.groups.iter().map(|group| group.generated.skipped).sum();
    let passed = all - generated_failed(question) - skipped;
    let s = s(all);
    say!("{passed} of {all} generated case{s} pass", "cas générés réussis : {passed} sur {all}")
}

fn generated_failed(question: &QuestionReport) -> usize {
    question.groups.iter().map(|group| group.generated.failed).sum()
}

fn generated_failures_of(question: &QuestionReport, report: &Report) -> Option<String> {
    let failed = generated_failed(question);
    if failed == 0 {
        return None;
    }
    let failures = generated_failures(failed);
    let some_cost = question.groups.iter().any(|group| group.generated.failed > 0 && !group.passes());
    if some_cost {
        return Some(failures);
    }
    let mut all_groups = report.questions.iter().flat_map(|question| &question.groups);
    if all_groups.all(GroupReport::passes) {
        return Some(say!("{failures} at no cost", "{failures}, sans perte de points"));
    }
    Some(say!("{failures} at no further cost", "{failures}, sans autre perte de points"))
}

pub fn generated_failures(n: usize) -> String {
    say!("{n} generated failure{}", "{n} cas généré{} en échec", s(n))
}

/// The failures of a group beyond those that are shown, and its cases that did not run.
pub fn more_failures(group: &GroupReport, shown: &[&Failure]) -> Option<String> {
    let mut sentences = Vec::new();
    if let Some(counts) = counts_not_shown(group, shown) {
        if shown.is_empty() {
            sentences.push(say!("Not passed: {counts}.", "En échec : {counts}."));
        } else {
            sentences.push(say!("Also not passed: {counts}.", "Également en échec : {counts}."));
        }
    }
    let skipped = group.skipped();
    if skipped > 0 {
        sentences.push(say!(
            "Not run, after that limit: {skipped} case{}.",
            "Cette limite étant atteinte, il reste {skipped} cas non exécuté{}.",
            s(skipped)
        ));
    }
    if sentences.is_empty() { None } else { Some(sentences.join(" ")) }
}

/// Such as `10 public cases, 2 hidden cases`.
fn counts_not_shown(group: &GroupReport, shown: &[&Failure]) -> Option<String> {
    let public = group.failures.len() - group.public_skipped() - shown.len();
    let hidden = group.hidden_failures.len();
    let mut counts = Vec::new();
    if public > 0 {
        counts.push(say!("{public} public case{}", "{public} cas public{}", s(public)));
    }
    if hidden > 0 {
        counts.push(say!("{hidden} hidden case{}", "{hidden} cas caché{}", s(hidden)));
    }
    if counts.is_empty() { None } else { Some(counts.join(", ")) }
}
