//! Grades the rewrites of the solution. A correct variant must get full marks, and a known mistake must
//! fail a public case.

use super::review::Requirement;
use crate::batch;
use crate::course::CourseGrader;
use crate::error::{Error, Result};
use crate::report::wording::{self, grading::count};
use crate::report::{Failure, Report, Status, text};
use crate::rust::Source;
use crate::sheet::{Mistake, Sheet};

pub struct GradedRewrite {
    name: String,
    /// An error says why it could not be graded.
    report: Result<Report>,
}

/// A known mistake that could be graded.
#[derive(Clone, Copy)]
pub struct GradedMistake<'a> {
    pub mistake: &'a Mistake,
    pub report: &'a Report,
}

pub fn grade_variants(grader: &CourseGrader) -> Vec<GradedRewrite> {
    let variants = &grader.reference.variants;
    batch::map(variants, batch::processors(), |variant| grade(grader, &variant.name, &variant.source))
}

pub fn grade_mistakes(grader: &CourseGrader) -> Vec<GradedRewrite> {
    let mistakes = &grader.reference.mistakes;
    batch::map(mistakes, batch::processors(), |mistake| grade(grader, &mistake.name, &mistake.source))
}

fn grade(grader: &CourseGrader, name: &str, code: &Result<Source>) -> GradedRewrite {
    let report = match code {
        Ok(code) => grader.grade(name, code),
        Err(error) => Err(error.clone()),
    };
    GradedRewrite { name: name.to_owned(), report: report.and_then(require_built) }
}

/// The course's own code must compile without any repair.
pub fn require_built(report: Report) -> Result<Report> {
    if report.status != Status::Graded
        && let Some(problem) = &report.problem
    {
        let (_sentence, errors) = wording::problem(problem);
        return Err(Error::new(format!("it does not compile\n{errors}")));
    }
    Ok(report)
}

/// Pairs the sheet's mistakes with their reports, and leaves out those that have none.
pub fn graded_mistakes<'a>(sheet: &'a Sheet, rewrites: &'a [GradedRewrite]) -> Vec<GradedMistake<'a>> {
    let mut graded = Vec::new();
    for (mistake, rewrite) in sheet.mistakes.iter().zip(rewrites) {
        if let Ok(report) = &rewrite.report {
            graded.push(GradedMistake { mistake, report });
        }
    }
    graded
}

pub fn variants_get_full_marks(variants: &[GradedRewrite]) -> Requirement {
    let how_many = count(variants.len(), "variant", "variants");
    let claim = format!("each correct variant gets full marks: {how_many}");
    Requirement { claim, faults: faults(variants, fault_of_variant) }
}

pub fn mistakes_fail_a_public_case(mistakes: &[GradedRewrite]) -> Requirement {
    let how_many = count(mistakes.len(), "mistake", "mistakes");
    let claim = format!("each known mistake fails a public case: {how_many}");
    Requirement { claim, faults: faults(mistakes, fault_of_mistake) }
}

/// Names each rewrite that could not be graded, and each in whose report `fault_of` sees a fault.
fn faults(rewrites: &[GradedRewrite], fault_of: fn(&Report) -> Option<String>) -> Vec<String> {
    let mut faults = Vec::new();
    for GradedRewrite { name, report } in rewrites {
        match report.as_ref().map(fault_of) {
            Ok(None) => {}
            Ok(Some(fault)) => faults.push(format!("`{name}` {fault}")),
            Err(error) => faults.push(format!("`{name}`: {error}")),
        }
    }
    faults
}

fn fault_of_variant(report: &Report) -> Option<String> {
    let has_full_marks = report.score == Some(report.max_score);
    if has_full_marks && report.blamed_rules.is_empty() && report.mistakes.is_empty() {
        return None;
    }
    let first_failure = failures(report).next().map(text::failure).unwrap_or_default();
    Some(format!("gets {}\n{first_failure}", wording::mark(report)))
}

fn fault_of_mistake(report: &Report) -> Option<String> {
    // Of the failures in a report, only those of public cases have a name.
    if failures(report).any(|failure| failure.case.is_some()) {
        return None;
    }
    match failures(report).next() {
        Some(generated) => {
            Some(format!("survives the public cases; this one would catch it\n{}", text::failure(generated)))
        }
        None => Some(format!("survives the public cases, and gets {}", wording::mark(report))),
    }
}

/// The failures in the questions that count, then those in optional ones, then those that are only remarks.
fn failures(report: &Report) -> impl Iterator<Item = &Failure> {
    let counted = report.questions.iter().filter(|question| !question.optional);
    let optional = report.questions.iter().filter(|question| question.optional);
    let groups = counted.chain(optional).flat_map(|question| &question.groups);
    let remarks = report.remarks().map(|finding| &finding.failure);
    groups.flat_map(|group| &group.failures).chain(remarks)
}
