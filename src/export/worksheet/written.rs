//! The grades that tme has put in a worksheet, so that it can tell them from those given by hand.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::comment;
use super::numbers::is_same_grade;
use super::table::{Row, Worksheet};
use crate::error::{Error, Result};
use crate::export::side_file;
use crate::files;

pub const WRITTEN: &str = "written.json";
pub const UNEDITED: &str = "unedited.json";

#[derive(Default, Serialize, Deserialize)]
pub struct Written {
    /// The title of the column that was filled in.
    column: String,
    /// Every grade that was ever written, by the row's number. Any of them may be the one that was uploaded.
    grades: BTreeMap<u64, BTreeSet<String>>,
    /// The rows of the last worksheet, as they would be had the teacher typed nothing in it. They have a
    /// file of their own.
    #[serde(skip)]
    unedited: BTreeMap<u64, UneditedCells>,
}

#[derive(Serialize, Deserialize)]
struct UneditedCells {
    grade: String,
    comment: String,
}

impl Written {
    pub fn read(folder: &Path) -> Result<Written> {
        let path = folder.join(WRITTEN);
        if !path.exists() {
            return Ok(Written::default());
        }
        let text = files::decode_leniently(&files::read(&path)?);
        let mut written: Written = serde_json::from_str(&text).map_err(|cause| damaged(&path, &cause))?;
        written.unedited = side_file::read(&folder.join(UNEDITED))?.unwrap_or_default();
        Ok(written)
    }

    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("it is plain data")
    }

    pub fn unedited_to_json(&self) -> Vec<u8> {
        side_file::to_json(&self.unedited)
    }

    /// The title of the column that was filled in, if one was.
    pub fn column(&self) -> Option<&str> {
        if self.column.is_empty() { None } else { Some(&self.column) }
    }

    /// Gets ready to fill in `worksheet`. The grades of another column say nothing about this one.
    pub(super) fn start(&mut self, worksheet: &Worksheet) {
        if !worksheet.has_grade_column(&self.column) {
            self.grades.clear();
        }
        self.column = worksheet.grade_title().to_owned();
        self.unedited.clear();
    }

    pub(super) fn add_unedited(&mut self, worksheet: &Worksheet, row: &Row, cells: &[String]) {
        let grade = cells[worksheet.grade_column].trim().to_owned();
        let comment = worksheet.comment_column.map(|column| cells[column].clone()).unwrap_or_default();
        self.unedited.insert(row.number, UneditedCells { grade, comment });
    }

    pub(super) fn unedited_comment(&self, row: &Row) -> &str {
        self.unedited.get(&row.number).map_or("", |cells| &cells.comment)
    }

    /// The grade that the teacher typed on `row` of the `filled` worksheet, after tme wrote that file.
    pub fn typed_grade<'a>(&self, filled: &Worksheet, row: &'a Row) -> Option<&'a str> {
        let cell = filled.grade_cell(row);
        let is_typed = match self.unedited.get(&row.number) {
            Some(unedited) => !is_blank(cell) && !is_same_grade(cell, &unedited.grade),
            // An older release kept no such record.
            None => self.is_by_hand(filled, row),
        };
        if is_typed { Some(cell) } else { None }
    }

    pub fn add(&mut self, row: &Row, grade: f64) {
        self.grades.entry(row.number).or_default().insert(grade.to_string());
    }

    /// Whether `row` has a grade that tme did not write.
    pub fn is_by_hand(&self, worksheet: &Worksheet, row: &Row) -> bool {
        let Some(grade) = row.grade else {
            // tme writes only numbers, so any other text is the teacher's.
            return !is_blank(worksheet.grade_cell(row));
        };
        // Where tme's comment is there, it says which grade was uploaded.
        if let Some(column) = worksheet.comment_column
            && let Some(uploaded) = comment::grade_in(&row.cells[column], row.maximum)
        {
            return grade != uploaded;
        }
        match self.grades.get(&row.number) {
            Some(ours) => !ours.contains(&grade.to_string()),
            None => true,
        }
    }
}

/// A dash stands for no grade.
fn is_blank(cell: &str) -> bool {
    cell.is_empty() || cell == "-"
}

fn damaged(path: &Path, cause: &serde_json::Error) -> Error {
    let path = path.display();
    Error::new(format!("{path} is damaged ({cause}); without it, fewer grades are known as tme's own"))
}
