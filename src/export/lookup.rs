//! Finds things in the rows of a class.

use std::collections::BTreeMap;

use crate::report::{Adjustment, GroupReport, QuestionReport, Report, Results};

pub fn by_id(reports: Vec<Report>) -> BTreeMap<String, Report> {
    reports.into_iter().map(|report| (report.id.clone(), report)).collect()
}

/// A row that was graded with the cases of the latest run.
pub fn latest(results: &Results) -> Option<&Report> {
    results.submissions.iter().find(|report| report.cases == results.cases)
}

/// Each question once, in the order in which they first appear. Rows kept from an earlier run may have
/// other questions than the rest.
pub fn distinct_questions<'a>(reports: impl IntoIterator<Item = &'a Report>) -> Vec<&'a QuestionReport> {
    let mut distinct: Vec<&QuestionReport> = Vec::new();
    for report in reports {
        for question in &report.questions {
            let is_known = distinct.iter().any(|known| known.id == question.id);
            if !is_known {
                distinct.push(question);
            }
        }
    }
    distinct
}

pub fn question<'a>(report: &'a Report, id: &str) -> Option<&'a QuestionReport> {
    report.questions.iter().find(|question| question.id == id)
}

/// The groups of all its questions.
pub fn groups(report: &Report) -> impl Iterator<Item = &GroupReport> {
    report.questions.iter().flat_map(|question| &question.groups)
}

/// The id of the partner who handed in the work, if this student gets a partner's mark.
pub fn work_of(report: &Report) -> Option<&String> {
    report.adjustment.as_ref()?.work_of.as_ref()
}

impl Report {
    /// Whether a decision made this row for one member of a team.
    pub fn is_of_member(&self) -> bool {
        self.adjustment.as_ref().is_some_and(|adjustment| adjustment.is_member)
    }

    /// Whether `also` made this row for the very student who handed in `work`, under another name.
    pub fn is_other_name_of(&self, work: &Report) -> bool {
        let Some(sender) = &self.sender else { return false };
        let Some(other) = &work.sender else { return false };
        let has_same_number = sender.number.is_some() && sender.number == other.number;
        has_same_number && work_of(self) == Some(&work.id) && !self.is_of_member()
    }

    /// Whether a decision made this row for a student who handed in nothing.
    pub fn is_of_absent_student(&self) -> bool {
        self.adjustment.as_ref().is_some_and(|adjustment| adjustment.is_absent)
    }
}

impl Adjustment {
    /// Whether anything was decided about this row in particular, beyond `[everyone]`.
    pub fn is_personal(&self) -> bool {
        !self.change.is_empty() || self.work_of.is_some() || self.is_absent
    }
}
