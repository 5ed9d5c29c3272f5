//! What a student reads above the marks: notes, what did not compile, diagnoses and failed groups.

use std::collections::BTreeSet;

use super::failure::{evidence, failure};
use super::field::field;
use super::terminal::{BAD, BOLD, DIM, printable};
use crate::judge::Verdict;
use crate::report::faults::{self, FailedGroup, Section};
use crate::report::wording::failure::Label;
use crate::report::{Failure, GroupReport, Problem, Report, wording};

pub fn notes(report: &Report) -> String {
    let mut out = String::new();
    for note in &report.notes {
        let sentence = printable(&wording::intake::note(note));
        out += &format!("{DIM}{sentence}{DIM:#}\n\n");
    }
    out + &missing_components(report)
}

/// What did not compile, the diagnosis, each fault once, then the remarks.
pub fn failures(report: &Report) -> String {
    let sections: String = faults::sections(report).iter().map(section).collect();
    problem(report) + &diagnoses(report) + &sections + &remarks(report)
}

/// How to install each tool that a handout could not run. That is no failure of the student's.
fn missing_components(report: &Report) -> String {
    let mut sentences = BTreeSet::new();
    let groups = report.questions.iter().flat_map(|question| &question.groups);
    for failure in groups.flat_map(|group| &group.failures) {
        if let Verdict::MissingComponent { .. } = failure.verdict {
            sentences.insert(format!("{}\n\n", wording::failure::actual(&failure.verdict)));
        }
    }
    sentences.into_iter().collect()
}

/// The findings that cost nothing.
pub fn remarks(report: &Report) -> String {
    let mut out = String::new();
    for finding in report.remarks() {
        out += &format!("{BOLD}{}{BOLD:#}\n", wording::finding::remark_heading());
        out += &format!("  {}\n", wording::finding::remark(finding));
        out += &evidence(&finding.failure);
        out.push('\n');
    }
    out
}

/// Why the submission did not run, if it did not.
pub fn problem(report: &Report) -> String {
    match &report.problem {
        Some(problem) => trouble(problem),
        None => String::new(),
    }
}

/// A problem's sentence, its repairs, then what the compiler or the grader said.
pub fn trouble(problem: &Problem) -> String {
    let (sentence, details) = wording::problem(problem);
    let mut out = format!("{BAD}{}{BAD:#}\n", printable(&sentence));
    for repair in wording::repairs(problem) {
        out += &format!("  {}\n", printable(&repair));
    }
    out.push('\n');
    if !details.is_empty() {
        out += &format!("{}\n\n", printable(details.trim_end()));
    }
    out
}

pub fn diagnoses(report: &Report) -> String {
    let mut out = String::new();
    for (mistake, explanation) in report.shown_mistakes().into_iter().zip(&report.explanations) {
        out += &format!("{BOLD}{}{BOLD:#}\n  {explanation}\n\n", wording::diagnosis(mistake));
    }
    out
}

/// A failed group within the whole feedback, where it shows only the faults that are new.
pub fn section(section: &Section<'_>) -> String {
    let group = section.place.group;
    let mut out = format!("{BOLD}{}{BOLD:#}\n", heading(&section.place));
    out += &field(Label::Hint, &group.hint);
    for fault in &section.faults {
        let also: String = fault.also.iter().map(|other| heading(other) + "\n").collect();
        out += &failure(fault.failure);
        out += &field(Label::SameFault, &also);
    }
    out += &more_failures(group, &section.failures());
    out + "\n"
}

/// A failed group by itself: the hint, its examples, and a count of the rest.
pub fn group(group: &GroupReport) -> String {
    let examples = group.examples();
    let mut out = field(Label::Hint, &group.hint);
    for example in &examples {
        out += &failure(example);
    }
    out + &more_failures(group, &examples)
}

fn heading(failed: &FailedGroup<'_>) -> String {
    wording::group_heading(failed.question, failed.group)
}

fn more_failures(group: &GroupReport, shown: &[&Failure]) -> String {
    match wording::more_failures(group, shown) {
        Some(sentences) => format!("  {sentences}\n"),
        None => String::new(),
    }
}
