//! Keeps a class from being graded with another sheet than its own.

use super::Submission;
use crate::course::Course;
use crate::course::likeness;
use crate::error::{Error, Result};
use crate::rust::Source;
use crate::rust::api::Api;

/// How many submissions, spread over the class, are looked at.
const SAMPLE: usize = 15;

/// Fails if most of the submissions that name a sheet name one other sheet.
pub fn require_sheet(submissions: &[Submission], course: &Course, sheet: &str) -> Result<()> {
    let Some(own) = submissions.first().map(|first| &first.context.api) else { return Ok(()) };
    let sample = submissions.iter().step_by(submissions.len().div_ceil(SAMPLE));
    let uses = |source: &Source, api: &Api| likeness::likeness(&source.texts(), api).uses_sheet;
    let (fitting, others): (Vec<Source>, Vec<Source>) = sample
        .filter_map(|submission| submission.read().ok()?.source.ok())
        .partition(|source| uses(source, own));
    if others.len() <= fitting.len() {
        return Ok(());
    }
    let votes = course.sheets()?.into_iter().filter_map(|name| {
        let api = Api::read(&course.material(&name).ok()?).ok()?;
        Some((others.iter().filter(|source| uses(source, &api)).count(), name))
    });
    match votes.max().filter(|(votes, _)| *votes > fitting.len() && 2 * votes >= others.len()) {
        Some((_, other)) => Err(Error::new(format!(
            "these files are written for the sheet `{other}`, not `{sheet}`, so nothing was graded; try `tme grade {other}`"
        ))),
        None => Ok(()),
    }
}
