//! What is done with the instructor's decisions before any result is written.

use crate::error::Result;
use crate::export::adjustments::{Adjustments, GroupNames, nearest};
use crate::export::out::{Out, WorkLabel};
use crate::export::{decided, sources};
use crate::intake::Submission;
use crate::report::{Results, text};
use crate::sheet::{Points, Sheet};

/// Fails if a decision names a student or a group that grading `submissions` will not have, or if the
/// worksheet is not theirs.
pub fn check_against_class(out: &Out, sheet: &Sheet, submissions: &[Submission]) -> Result<()> {
    let groups = GroupNames::of_sheet(sheet);
    let class = submissions.iter().map(|work| WorkLabel { id: &work.id, sender: work.sender.as_ref() });
    let max_score = sheet.groups().map(|group| group.points).sum();
    out.check(class.collect(), groups, max_score)?;
    note_what_was_handed_in(out, submissions);
    Ok(())
}

/// Once a `file` is chosen, the results no longer show whether the rest of the submission has changed.
fn note_what_was_handed_in(out: &Out, submissions: &[Submission]) {
    for submission in submissions {
        let has_file = out.adjustments.of(&submission.id).is_some_and(|decision| decision.file.is_some());
        if has_file && let Ok(reading) = submission.read() {
            let digest = match &reading.source {
                Ok(source) => decided::digest_of_code(&sources::kept(source)),
                Err(cause) => decided::digest_of_unread(cause),
            };
            out.note_handed_in(&submission.id, digest);
        }
    }
}

/// The same for a merge, which has no sheet and learns the groups from the reports.
pub fn check_against_results(out: &Out, results: &Results) -> Result<()> {
    let reports = &results.submissions;
    let groups = GroupNames::of_results(results);
    let class = reports.iter().map(|report| WorkLabel { id: &report.id, sender: report.sender.as_ref() });
    let max_score = reports.first().map_or(Points::ZERO, |report| report.max_score);
    out.check(class.collect(), groups, max_score)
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
