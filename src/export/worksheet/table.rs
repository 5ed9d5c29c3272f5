//! A worksheet, whichever platform it comes from.

use crate::report::intake::Platform;

/// The filled worksheet, in the folder of results.
pub const NAME: &str = "worksheet.csv";

pub struct Worksheet {
    pub platform: Platform,
    /// The line of titles, then Canvas's lines about each assignment.
    pub head: Vec<Vec<String>>,
    pub rows: Vec<Row>,
    pub grade_column: usize,
    /// `None` when the assignment takes no comments.
    pub comment_column: Option<usize>,
}

/// One student's line.
pub struct Row {
    /// The number of its line in the file, from 1.
    pub line_number: u64,
    pub cells: Vec<String>,
    /// The number of Moodle's participant, or of Canvas's user.
    pub number: u64,
    /// The student's name, or Moodle's identifier when marking is anonymous.
    pub name: String,
    pub is_anonymous: bool,
    pub email: Option<String>,
    /// Moodle's name for the student's team. It is `None` unless the assignment is for teams.
    pub group: Option<String>,
    pub grade: Option<f64>,
    pub maximum: f64,
}

impl Worksheet {
    /// Whether the platform takes a zip of the students' pages.
    pub fn takes_feedback(&self) -> bool {
        self.platform == Platform::Moodle
    }
}
