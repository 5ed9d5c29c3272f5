//! The worksheet that a run is given, and the one that the folder of results already holds.

use std::io::BufWriter;
use std::path::{Path, PathBuf};

use super::staging::Staging;
use crate::error::{Error, Result};
use crate::export::adjustments::Adjustments;
use crate::export::side_file;
use crate::export::sources::Sources;
use crate::export::worksheet::{
    self, COMMENTS, FEEDBACK, Misfit, UNEDITED, WRITTEN, WorkLabel, Worksheet, Written, WrittenComments,
};
use crate::report::intake::Platform;
use crate::report::{Results, text};

pub struct Worksheets {
    pub download: Option<Download>,
    /// The one that was last filled in.
    pub earlier: Option<Worksheet>,
}

/// What `--worksheet` gives.
pub struct Download {
    pub path: PathBuf,
    pub worksheet: Worksheet,
    pub overwrites: bool,
}

/// The worksheet that was filled in in `folder`. One that cannot be read is as good as none.
pub fn filled_in(folder: &Path, sheet: &str) -> Option<Worksheet> {
    let written = Written::read(folder).ok()?;
    Worksheet::read(&folder.join(worksheet::NAME), written.column(), sheet).ok()
}

/// Like [`filled_in`], for a run that is about to replace the file. It may hold what the teacher typed, so
/// one that cannot be read is an error.
pub fn to_be_replaced(folder: &Path, sheet: &str) -> Result<Option<Worksheet>> {
    let path = folder.join(worksheet::NAME);
    if !path.is_file() {
        return Ok(None);
    }
    let written = Written::read(folder)?;
    match Worksheet::read(&path, written.column(), sheet) {
        Ok(worksheet) => Ok(Some(worksheet)),
        Err(error) => Err(Error::new(format!("{error}. Mend it, or delete it if you typed nothing in it"))),
    }
}

impl Worksheets {
    /// The one that says who is in the class, in which team, and how late.
    pub fn latest(&self) -> Option<&Worksheet> {
        let given = self.download.as_ref().map(|download| &download.worksheet);
        given.or(self.earlier.as_ref())
    }

    pub fn check_fits(&self, class: &[WorkLabel<'_>], adjustments: &Adjustments) -> Result<()> {
        let Some(download) = &self.download else { return Ok(()) };
        download.worksheet.check_fits(class, adjustments).map_err(|misfit| download.refusal(&misfit))?;
        if let Some(earlier) = &self.earlier {
            download.worksheet.check_follows(earlier).map_err(|misfit| download.refusal(&misfit))?;
        }
        Ok(())
    }

    /// Writes what goes back to the platform. Gives what the instructor should be told.
    pub fn stage(
        &self,
        folder: &Path,
        staging: &mut Staging,
        results: &Results,
        sources: &Sources,
    ) -> Result<Vec<String>> {
        let Some(Download { worksheet, overwrites, .. }) = &self.download else {
            return Ok(stale_notices(folder));
        };
        let mut written = Written::read(folder)?;
        let mut comments = WrittenComments::read(folder, self.earlier.as_ref())?;
        // It is read again, since the teacher may have saved it while the class was being graded.
        let earlier = to_be_replaced(folder, &results.sheet)?;
        let filled = worksheet.fill(results, earlier.as_ref(), &mut written, &mut comments, *overwrites);
        if worksheet.takes_feedback() {
            staging.write(COMMENTS, &side_file::to_json(&comments))?;
            let pages = &filled.feedback;
            staging.write_with(FEEDBACK, |file| pages.write_zip(results, sources, BufWriter::new(file)))?;
        }
        staging.write(worksheet::NAME, &filled.worksheet)?;
        staging.write(WRITTEN, &written.to_json())?;
        staging.write(UNEDITED, &written.unedited_to_json())?;
        Ok(filled.notices)
    }
}

impl Download {
    /// Refuses a gradebook whose column, which tme chose, is not the one that `folder` was filled in for.
    pub fn check_same_column(&self, folder: &Path) -> Result<()> {
        let written = Written::read(folder)?;
        let Some(earlier) = written.column() else { return Ok(()) };
        if self.worksheet.platform != Platform::Canvas || self.worksheet.has_grade_column(earlier) {
            return Ok(());
        }
        let title = self.worksheet.grade_title();
        Err(self.refusal(&Misfit {
            cause: format!("the marks would go in `{title}`, but --out was filled in for `{earlier}`"),
            remedy: "name the column with --column".to_owned(),
            is_about_names: false,
        }))
    }

    fn refusal(&self, misfit: &Misfit) -> Error {
        let path = self.path.display();
        let Misfit { cause, remedy, is_about_names } = misfit;
        let message = match &self.worksheet.encoding_warning {
            Some(warning) if *is_about_names => format!(
                "{path}: {warning}, and grade again. As it was read, {cause}. Nothing was changed. If its names \
                were read right, it may be another assignment's worksheet"
            ),
            _ => format!(
                "{path} looks like another assignment's worksheet: {cause}. Nothing was changed: \
                download this assignment's, or leave out --worksheet. If it is the right one, {remedy}"
            ),
        };
        Error::new(text::printable(&message))
    }
}

fn stale_notices(folder: &Path) -> Vec<String> {
    let name = worksheet::NAME;
    if !folder.join(name).exists() {
        return Vec::new();
    }
    vec![format!("{name} and {FEEDBACK} are from an earlier run: give --worksheet to refresh them")]
}
