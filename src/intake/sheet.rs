//! Keeps a class from being graded with another sheet than its own.

use super::package::ExpectedPackage;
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
    let package = first.settings.package.as_deref();
    let mut fitting = 0;
    let mut others = Vec::new();
    for source in sample(submissions) {
        // Any program may be an answer to a package that gives only a `main` to write.
        let may_be_its_program = package.is_some_and(|package| !package.has_names()) && has_main(&source);
        if may_be_its_program || is_written_for(&source, &first.settings.api, package) {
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
    submissions.iter().step_by(step).filter_map(Submission::code).collect()
}

/// The sheet for which most of `sources` are written. A sheet that does not load has no votes.
fn likeliest_sheet(sources: &[Source], course: &Course) -> Result<Option<SheetVotes>> {
    let mut sheets = Vec::new();
    for sheet in course.sheets()? {
        let Ok(material) = course.material(&sheet) else { continue };
        let Ok(api) = Api::read(&material) else { continue };
        let Ok(package) = ExpectedPackage::read(&material, course) else { continue };
        let votes = sources.iter().filter(|source| is_written_for(source, &api, package.as_ref())).count();
        sheets.push(SheetVotes { votes, sheet });
    }
    Ok(sheets.into_iter().max())
}

fn is_written_for(source: &Source, api: &Api, package: Option<&ExpectedPackage>) -> bool {
    if likeness::has_foreign_solution(&source.texts(), api) {
        return false;
    }
    match package {
        Some(package) => package.is_found_in(&source.texts()),
        None => likeness::likeness(&source.texts(), api).uses_sheet,
    }
}

fn has_main(source: &Source) -> bool {
    source.words().windows(2).any(|pair| pair == ["fn", "main"])
}
