//! Keeps the marks of one course from being replaced with those of another.

use std::path::{Path, PathBuf};

use super::course_stamp::{CourseStamp, SheetDigests};
use super::ledger::Ledger;
use super::plan::GradingPlan;
use super::shell;
use crate::course::Course;
use crate::error::{Error, Result};
use crate::export::sources;
use crate::files::Files;
use crate::sheet::{Material, Sheet};

const UNKNOWN_COURSE: &str =
    "the earlier rows had other cases, and the folder does not say from which course";

/// The course of this run.
pub struct CurrentCourse<'a> {
    pub course: &'a Course,
    pub material: &'a Material,
    pub sheet: &'a Sheet,
    pub starter: &'a Files,
}

impl CurrentCourse<'_> {
    /// Makes this the course of the folder that is written, unless it is another's. Gives the notices.
    pub fn take_over(&self, ledger: &mut Ledger, plan: &GradingPlan<'_>) -> Result<Vec<String>> {
        let mut notices = Vec::new();
        if !plan.changes_course {
            self.require_for(ledger)?;
            if ledger.course().is_none() && !self.has_same_cases(ledger) {
                notices.push(UNKNOWN_COURSE.to_owned());
            }
        }
        // Another course that has the same cases today may grade, but the folder stays with its own.
        if plan.changes_course || ledger.course().is_none() || self.is_course_of(ledger) {
            ledger.set_course(self.stamp(ledger));
        }
        Ok(notices)
    }

    /// Fails if the rows of `ledger` come from another course, which marks differently.
    pub fn require_for(&self, ledger: &Ledger) -> Result<()> {
        if self.has_same_cases(ledger) || self.is_course_of(ledger) {
            return Ok(());
        }
        let folder = ledger.folder.display();
        let this = match self.course {
            Course::BuiltIn(_) => "the built-in course",
            Course::Folder(_) => "this course",
        };
        let advice = self.advice(ledger);
        Err(Error::new(format!(
            "{folder} was graded with other cases than those of {this}, so nothing was graded or written.\n\
             {advice}\nTo grade it with {this} all the same, give --change-course."
        )))
    }

    fn advice(&self, ledger: &Ledger) -> String {
        if matches!(ledger.course(), Some(CourseStamp::BuiltIn)) {
            return "It comes from the built-in course, which is used outside any course and without --course.".to_owned();
        }
        match self.earlier_course(ledger) {
            Some(folder) => format!("To use its own course, give --course {}", shell::quoted(&folder)),
            None => "To use its own course, give --course with that course's folder.".to_owned(),
        }
    }

    fn has_same_cases(&self, ledger: &Ledger) -> bool {
        ledger.rows().iter().all(|row| row.cases == self.sheet.digest)
    }

    fn is_course_of(&self, ledger: &Ledger) -> bool {
        match (ledger.course(), self.course) {
            (Some(CourseStamp::BuiltIn), Course::BuiltIn(_)) => true,
            (Some(CourseStamp::Folder { files, .. }), Course::Folder(folder)) => {
                self.is_same_folder(ledger, folder, files)
            }
            (None, Course::Folder(_)) => self.resembles(ledger),
            _ => false,
        }
    }

    /// A course that is no longer in its place may have moved to `folder`, and is then known by its files.
    fn is_same_folder(&self, ledger: &Ledger, folder: &Path, files: &SheetDigests) -> bool {
        match self.earlier_course(ledger) {
            Some(earlier) => folder.canonicalize().is_ok_and(|real| real == earlier),
            None => files.fit(self.material),
        }
    }

    /// The real path of the course that graded the rows, if it is still there with this sheet.
    fn earlier_course(&self, ledger: &Ledger) -> Option<PathBuf> {
        let Some(CourseStamp::Folder { place, .. }) = ledger.course() else { return None };
        let folder = ledger.follow(place)?;
        folder.join(self.material.private("")).is_dir().then_some(folder)
    }

    /// Where a folder does not name its course, an edit is unlikely to have changed both the title and the starter.
    fn resembles(&self, ledger: &Ledger) -> bool {
        let has_same_title = ledger.results.as_ref().is_some_and(|results| results.title == self.sheet.title);
        let starter = sources::read_starter(&ledger.folder);
        has_same_title || starter.is_empty() || starter == *self.starter
    }

    fn stamp(&self, ledger: &Ledger) -> CourseStamp {
        match self.course {
            Course::BuiltIn(_) => CourseStamp::BuiltIn,
            Course::Folder(folder) => {
                CourseStamp::Folder { place: ledger.way_to(folder), files: SheetDigests::of(self.material) }
            }
        }
    }
}
