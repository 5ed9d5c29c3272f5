//! What is done with the instructor's decisions before any result is written.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::export::adjustments::{Adjustments, Known, group_name, nearest};
use crate::export::out::Out;
use crate::intake::Submission;
use crate::report::{Results, text};
use crate::sheet::{Points, Sheet};

/// Fails if a decision names a student or a group that grading `submissions` will not have.
pub fn check_against_class(out: &Out, sheet: &Sheet, submissions: &[Submission]) -> Result<()> {
    let mut groups = BTreeSet::new();
    for question in &sheet.questions {
        groups.extend(question.groups.iter().map(|group| group_name(&question.id, &group.name)));
    }
    let ids = submissions.iter().map(|submission| submission.id.as_str());
    let max_score = sheet.groups().map(|group| group.points).sum();
    check(out, ids.collect(), groups, max_score)
}

/// The same for a merge, which has no sheet and learns the groups from the reports.
pub fn check_against_results(out: &Out, results: &Results) -> Result<()> {
    let reports = &results.submissions;
    let mut groups = BTreeSet::new();
    for question in reports.iter().flat_map(|report| &report.questions) {
        groups.extend(question.groups.iter().map(|group| group_name(&question.id, &group.name)));
    }
    let ids = reports.iter().map(|report| report.id.as_str());
    let max_score = reports.first().map_or(Points::ZERO, |report| report.max_score);
    check(out, ids.collect(), groups, max_score)
}

fn check(out: &Out, ids: BTreeSet<&str>, groups: BTreeSet<String>, max_score: Points) -> Result<()> {
    out.check(Known { ids, groups, max_score })
}

/// Applies each `file` of the decisions. It names a file of the submission, or else one beside the decisions.
pub fn choose_files(submissions: &mut [Submission], adjustments: &Adjustments) -> Result<()> {
    for submission in submissions {
        let Some(decision) = adjustments.of(&submission.id) else { continue };
        let Some(file) = &decision.file else { continue };
        let name = file.get_ref();
        if let Err(paths) = submission.choose(name, &adjustments.folder) {
            let hint = nearest(name, paths.iter().map(String::as_str));
            let message = format!("`{}` has no one file `{name}`; {hint}", submission.id);
            return Err(adjustments.error(file.span(), &text::printable(&message)));
        }
    }
    Ok(())
}
