//! The grades that tme has put in a worksheet, so that it can tell them from those given by hand.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::read::{Row, Worksheet, number};
use crate::error::{Error, Result};
use crate::files;
use crate::report::wording;

pub const WRITTEN: &str = "written.json";

#[derive(Default, Serialize, Deserialize)]
pub struct Written {
    /// The title of the column that was filled in.
    pub column: String,
    /// Every grade, by the row's number: any of them may be the one that was uploaded.
    grades: BTreeMap<u64, BTreeSet<String>>,
}

impl Written {
    pub fn read(folder: &Path) -> Result<Written> {
        let path = folder.join(WRITTEN);
        if !path.exists() {
            return Ok(Written::default());
        }
        serde_json::from_str(&files::decode_leniently(&files::read(&path)?)).map_err(|cause| {
            Error::new(format!(
                "{} is damaged ({cause}); without it, fewer grades are known as tme's own",
                path.display()
            ))
        })
    }

    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("it is plain data")
    }

    pub fn add(&mut self, row: &Row, grade: f64) {
        self.grades.entry(row.number).or_default().insert(grade.to_string());
    }

    /// Whether `row` has a grade that tme did not write. Where tme's comment is there, it says which one it uploaded.
    pub fn is_by_hand(&self, worksheet: &Worksheet, row: &Row) -> bool {
        let comment = worksheet.comment_column.map_or("", |at| &row.cells[at]);
        match (row.grade, commented(comment, row.maximum)) {
            (None, _) => !matches!(row.cells[worksheet.grade_column].trim(), "" | "-"),
            (Some(grade), Some(ours)) => grade != ours,
            (Some(grade), None) => {
                !self.grades.get(&row.number).is_some_and(|ours| ours.contains(&grade.to_string()))
            }
        }
    }
}

fn commented(comment: &str, maximum: f64) -> Option<f64> {
    let (_, ours) = wording::grading::AUTOMATIC.iter().find_map(|start| comment.split_once(start))?;
    let [score, "/", out_of] = Vec::from_iter(ours.split_whitespace().take(3))[..] else { return None };
    Some(scale(number(score)?, number(out_of)?, maximum))
}

/// To the hundredth. Moodle skips a grade above the maximum.
pub fn scale(score: f64, out_of: f64, maximum: f64) -> f64 {
    ((score / out_of.max(f64::MIN_POSITIVE) * maximum * 100.0).round() / 100.0).min(maximum)
}
