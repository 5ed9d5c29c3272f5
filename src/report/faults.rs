//! The order in which feedback is read: each fault once, under the first group that shows it.

use super::{BlameKind, Failure, GroupReport, QuestionReport, Report};
use crate::judge::Verdict;

#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub question: &'a QuestionReport,
    pub group: &'a GroupReport,
}

/// A failed group that shows something new. It has no fault to show when only hidden cases fail.
pub struct Section<'a> {
    pub place: Place<'a>,
    pub faults: Vec<Fault<'a>>,
}

pub struct Fault<'a> {
    pub failure: &'a Failure,
    /// The later groups that fail in the same way.
    pub also: Vec<Place<'a>>,
}

/// What two failures with one fault have in common.
#[derive(PartialEq)]
enum Cause<'a> {
    Line(&'a str, u32),
    Rule(&'a str),
    CheckOf(&'a str),
}

fn cause(failure: &Failure) -> Option<Cause<'_>> {
    Some(match (failure.lines.first(), &failure.blame) {
        (Some(line), _) => Cause::Line(&line.file, line.number),
        (None, Some(blame)) if blame.kind == BlameKind::Check => Cause::CheckOf(&blame.rule),
        (None, Some(blame)) => Cause::Rule(blame.partners.keys().next().unwrap_or(&blame.rule)),
        (None, None) => return None,
    })
}

/// Those of the questions that were started, in the sheet's order.
pub fn sections(report: &Report) -> Vec<Section<'_>> {
    let mut sections: Vec<Section<'_>> = Vec::new();
    for question in report.questions.iter().filter(|question| !question.not_started()) {
        for group in question.groups.iter().filter(|group| group.fails() && !group.dropped) {
            let (place, examples) = (Place { question, group }, examples(group));
            let mut is_shown = |wanted: Option<Cause<'_>>| {
                let mut shown = sections.iter_mut().flat_map(|section| &mut section.faults);
                let same = shown.find(|fault| wanted.is_some() && cause(fault.failure) == wanted);
                same.map(|fault| fault.also.push(place)).is_some()
            };
            let new = examples.iter().filter(|failure| !is_shown(cause(failure)));
            let faults = Vec::from_iter(new.map(|failure| Fault { failure, also: Vec::new() }));
            let is_explained = match &group.blamed_rules[..] {
                _ if !examples.is_empty() => faults.is_empty(),
                [rule] => is_shown(Some(Cause::Rule(rule))),
                _ => false,
            };
            sections.extend((!is_explained).then_some(Section { place, faults }));
        }
    }
    sections
}

/// The smallest failure of each cause, and of each kind of verdict where the cause is unknown.
fn examples(group: &GroupReport) -> Vec<&Failure> {
    let mut examples: Vec<&Failure> = Vec::new();
    let has_run = |failure: &&Failure| !matches!(failure.verdict, Verdict::Skipped | Verdict::Unchecked);
    for failure in group.failures.iter().filter(has_run) {
        let is_alike = |shown: &&Failure| match cause(failure) {
            Some(own) => cause(shown) == Some(own),
            None => shown.verdict.is_like(&failure.verdict),
        };
        if !examples.iter().any(is_alike) {
            examples.push(failure);
        }
    }
    examples
}

impl Section<'_> {
    pub fn failures(&self) -> Vec<&Failure> {
        self.faults.iter().map(|fault| fault.failure).collect()
    }
}
