//! Keeps a class from being graded with another sheet than its own.

use super::submission::Submission;
use crate::course::Course;
use crate::course::likeness;
use crate::error::{Error, Result};
use crate::rust::Source;
use crate::rust::api::Api;

/// How many submissions, spread over the class, are looked at.
const SAMPLE: usize = 15;

/// A sheet, and how many submissions are written for it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SheetVotes {
    votes: usize,
    sheet: String,
}

/// Fails if most of the submissions that name a sheet name one other sheet.
pub fn require_sheet(submissions: &[Submission], course: &Course, sheet: &str) -> Result<()> {
    let Some(first) = submissions.first() else { return Ok(()) };
    let mut fitting = 0;
    let mut others = Vec::new();
    for source in sample(submissions) {
        if is_written_for(&source, &first.settings.api) {
            fitting += 1;
        } else {
            others.push(source);
        }
    }
    if others.len() <= fitting {
        return Ok(());
    }
    let Some(SheetVotes { votes, sheet: other }) = likeliest_sheet(&others, course)? else { return Ok(()) };
    let has_half_of_the_others = 2 * votes >= others.len();
    if votes > fitting && has_half_of_the_others {
        return Err(Error::new(format!(
            "these files are written for the sheet `{other}`, not `{sheet}`, so nothing was graded; try `tme grade {other}`"
        )));
    }
    Ok(())
}

/// The sources of a few submissions. One that cannot be read is reported when it is graded.
fn sample(submissions: &[Submission]) -> Vec<Source> {
    let step = submissions.len().div_ceil(SAMPLE);
    let mut sources = Vec::new();
    for submission in submissions.iter().step_by(step) {
        if let Ok(reading) = submission.read()
            && let Ok(source) = reading.source
        {
            sources.push(source);
        }
    }
    sources
}

/// The sheet for which most of `sources` are written. A sheet that does not load has no votes.
fn likeliest_sheet(sources: &[Source], course: &Course) -> Result<Option<SheetVotes>> {
    let mut sheets = Vec::new();
    for sheet in course.sheets()? {
        let Ok(material) = course.material(&sheet) else { continue };
        let Ok(api) = Api::read(&material) else { continue };
        let votes = sources.iter().filter(|source| is_written_for(source, &api)).count();
        sheets.push(SheetVotes { votes, sheet });
    }
    Ok(sheets.into_iter().max())
}

fn is_written_for(source: &Source, api: &Api) -> bool {
    likeness::likeness(&source.texts(), api).uses_sheet
}
