//! The grades that tme has put in a worksheet, so that it can tell them from those given by hand.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::comment;
use super::table::{Row, Worksheet};
use crate::error::{Error, Result};
use crate::files;

pub const WRITTEN: &str = "written.json";

#[derive(Default, Serialize, Deserialize)]
pub struct Written {
    /// The title of the column that was filled in.
    pub(super) column: String,
    /// Every grade that was ever written, by the row's number. Any of them may be the one that was uploaded.
    grades: BTreeMap<u64, BTreeSet<String>>,
}

impl Written {
    pub fn read(folder: &Path) -> Result<Written> {
        let path = folder.join(WRITTEN);
        if !path.exists() {
            return Ok(Written::default());
        }
        let text = files::decode_leniently(&files::read(&path)?);
        serde_json::from_str(&text).map_err(|cause| damaged(&path, &cause))
    }

    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("it is plain data")
    }

    /// The title of the column that was filled in, if one was.
    pub fn column(&self) -> Option<&str> {
        if self.column.is_empty() { None } else { Some(&self.column) }
    }

    pub fn add(&mut self, row: &Row, grade: f64) {
        self.grades.entry(row.number).or_default().insert(grade.to_string());
    }

    /// Whether `row` has a grade that tme did not write.
    pub fn is_by_hand(&self, worksheet: &Worksheet, row: &Row) -> bool {
        let Some(grade) = row.grade else {
            // tme writes only numbers, so any other text is the teacher's. A dash stands for no grade.
            let cell = row.cells[worksheet.grade_column].trim();
            return !cell.is_empty() && cell != "-";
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

fn damaged(path: &Path, cause: &serde_json::Error) -> Error {
    let path = path.display();
    Error::new(format!("{path} is damaged ({cause}); without it, fewer grades are known as tme's own"))
}
