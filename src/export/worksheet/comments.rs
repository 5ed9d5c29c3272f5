//! The comments that tme has put in a worksheet, so that it can tell its own words from the teacher's.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::comment;
use super::table::{Row, Worksheet};
use crate::error::Result;
use crate::export::side_file;
use crate::report::Report;

pub const COMMENTS: &str = "comments.json";

#[derive(Default, Serialize, Deserialize)]
pub struct WrittenComments {
    /// Every comment that was ever written, by the row's number. Any of them may be the one that was uploaded.
    comments: BTreeMap<u64, BTreeSet<String>>,
}

impl WrittenComments {
    /// `earlier` is the worksheet that was last filled in there.
    pub fn read(folder: &Path, earlier: Option<&Worksheet>) -> Result<WrittenComments> {
        if let Some(written) = side_file::read(&folder.join(COMMENTS))? {
            return Ok(written);
        }
        Ok(earlier.map(WrittenComments::of_older_release).unwrap_or_default())
    }

    /// A release that kept no such file ended each cell that it filled in with its own comment.
    fn of_older_release(worksheet: &Worksheet) -> WrittenComments {
        let mut written = WrittenComments::default();
        let Some(column) = worksheet.comment_column else { return written };
        for row in &worksheet.rows {
            // That release wrote `14` where Moodle writes `14.00`, which tells the rows that it left alone.
            let cell = &row.cells[worksheet.grade_column];
            let was_filled_in = row.grade.is_some_and(|grade| grade.to_string() == *cell);
            if was_filled_in && let Some(ours) = comment::from_opening(&row.cells[column]) {
                written.comments.entry(row.number).or_default().insert(ours.to_owned());
            }
        }
        written
    }

    /// What is left of `cell` without tme's comment, with one space between words.
    pub fn own_words(&self, row: &Row, cell: &str) -> String {
        let none = BTreeSet::new();
        let known = self.comments.get(&row.number).unwrap_or(&none);
        let rest = comment::replaced(cell, known, "");
        let words: Vec<&str> = rest.split_whitespace().collect();
        words.join(" ")
    }

    /// The cell that `row` should have in place of `old`.
    pub fn update(&mut self, row: &Row, old: &str, report: &Report) -> String {
        let ours = comment::of(report);
        let known = self.comments.entry(row.number).or_default();
        known.insert(ours.clone());
        comment::replaced(old, known, &ours)
    }
}
