//! The order in which feedback is read: each fault once, under the first group that shows it.

use super::examples::{Culprit, culprit};
use super::{Failure, GroupReport, QuestionReport, Report};

/// A group that fails, with the question that it belongs to.
#[derive(Clone, Copy)]
pub struct FailedGroup<'a> {
    pub question: &'a QuestionReport,
    pub group: &'a GroupReport,
}

/// A failed group that shows something new. It has no fault to show when only hidden cases fail.
pub struct Section<'a> {
    pub place: FailedGroup<'a>,
    pub faults: Vec<Fault<'a>>,
}

pub struct Fault<'a> {
    pub failure: &'a Failure,
    /// The later groups that fail in the same way.
    pub also: Vec<FailedGroup<'a>>,
}

impl Section<'_> {
    pub fn failures(&self) -> Vec<&Failure> {
        self.faults.iter().map(|fault| fault.failure).collect()
    }
}

/// The sections of the questions that were started, in the sheet's order.
pub fn sections(report: &Report) -> Vec<Section<'_>> {
    let mut sections = Vec::new();
    for question in &report.questions {
        if question.not_started() {
            continue;
        }
        for group in question.failed_groups() {
            add_group(&mut sections, FailedGroup { question, group });
        }
    }
    sections
}

/// Lists the group under each of its faults that is already shown. The others make a new section.
fn add_group<'a>(sections: &mut Vec<Section<'a>>, place: FailedGroup<'a>) {
    let examples = place.group.examples();
    if examples.is_empty() {
        add_group_without_example(sections, place);
        return;
    }
    let mut faults = Vec::new();
    for failure in examples {
        let shown = culprit(failure).and_then(|culprit| shown_fault(sections, culprit));
        match shown {
            Some(fault) => fault.also.push(place),
            None => faults.push(Fault { failure, also: Vec::new() }),
        }
    }
    if !faults.is_empty() {
        sections.push(Section { place, faults });
    }
}

/// Only hidden cases fail here. An earlier fault explains them if it is of the one rule that they blame.
fn add_group_without_example<'a>(sections: &mut Vec<Section<'a>>, place: FailedGroup<'a>) {
    if let [rule] = place.group.blamed_rules.as_slice()
        && let Some(fault) = shown_fault(sections, Culprit::Rule(rule))
    {
        fault.also.push(place);
    } else {
        sections.push(Section { place, faults: Vec::new() });
    }
}

fn shown_fault<'s, 'a>(sections: &'s mut [Section<'a>], wanted: Culprit<'_>) -> Option<&'s mut Fault<'a>> {
    let mut faults = sections.iter_mut().flat_map(|section| &mut section.faults);
    faults.find(|fault| culprit(fault.failure).is_some_and(|own| own == wanted))
}
