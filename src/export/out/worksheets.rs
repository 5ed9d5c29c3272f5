//! The worksheet that a run is given, and the one that the folder of results already holds.

use std::io::BufWriter;
use std::path::{Path, PathBuf};

use super::staging::Staging;
use crate::error::{Error, Result};
use crate::export::side_file;
use crate::export::sources::Sources;
use crate::export::worksheet::{
    self, COMMENTS, FEEDBACK, WRITTEN, WorkLabel, Worksheet, Written, WrittenComments,
};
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

impl Worksheets {
    /// The one that says who is in the class, in which team, and how late.
    pub fn latest(&self) -> Option<&Worksheet> {
        let given = self.download.as_ref().map(|download| &download.worksheet);
        given.or(self.earlier.as_ref())
    }

    pub fn check_fits(&self, class: &[WorkLabel<'_>]) -> Result<()> {
        let Some(download) = &self.download else { return Ok(()) };
        download.worksheet.check_fits(class).map_err(|cause| download.refusal(&cause))?;
        if let Some(earlier) = &self.earlier {
            download.worksheet.check_follows(earlier).map_err(|cause| download.refusal(&cause))?;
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
        let filled = worksheet.fill(results, &mut written, &mut comments, *overwrites);
        if worksheet.takes_feedback() {
            staging.write(COMMENTS, &side_file::to_json(&comments))?;
            let pages = &filled.feedback;
            staging.write_with(FEEDBACK, |file| pages.write_zip(results, sources, BufWriter::new(file)))?;
        }
        staging.write(worksheet::NAME, &filled.worksheet)?;
        staging.write(WRITTEN, &written.to_json())?;
        Ok(filled.notices)
    }
}

impl Download {
    fn refusal(&self, cause: &str) -> Error {
        let path = self.path.display();
        let mut message = format!(
            "{path} looks like another assignment's worksheet: {cause}. Nothing was changed: \
            download this assignment's, or leave out --worksheet"
        );
        for warning in &self.worksheet.warnings {
            message += &format!("; {warning}");
        }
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
