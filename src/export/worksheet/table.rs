//! A worksheet, whichever platform it comes from.

use super::names::ANONYMOUS;
use super::same_name;
use crate::report::intake::{Platform, Sender};

const EXCUSED: [&str; 2] = ["EX", "Excused"];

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
    /// What the teacher should know about the file itself.
    pub warnings: Vec<String>,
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
    /// How late Moodle says that the work is, as in `2 days 3 hours`.
    pub lateness: Option<String>,
}

impl Worksheet {
    /// Whether the platform takes a zip of the students' pages.
    pub fn takes_feedback(&self) -> bool {
        self.platform == Platform::Moodle
    }

    /// Whether `row` has Canvas's `EX`.
    pub fn excuses(&self, row: &Row) -> bool {
        let cell = row.cells[self.grade_column].trim();
        self.platform == Platform::Canvas && EXCUSED.iter().any(|word| cell.eq_ignore_ascii_case(word))
    }

    /// The position of the row that an id such as `Full Name_456` names.
    pub fn position_of(&self, id: &str) -> Option<usize> {
        let (name, number) = id.rsplit_once('_')?;
        let number: u64 = number.parse().ok()?;
        let position = self.rows.iter().position(|row| row.number == number)?;
        let row = &self.rows[position];
        let is_theirs = name == row.name || name == ANONYMOUS || same_name::is_same(name, &row.name);
        if is_theirs { Some(position) } else { None }
    }

    /// The id of each student, as in `Full Name_456`.
    pub fn ids(&self) -> Vec<String> {
        self.rows.iter().map(|row| format!("{}_{}", row.label(), row.number)).collect()
    }

    /// The student of a row, as if they had handed in.
    pub fn sender_at(&self, position: usize) -> Sender {
        let row = &self.rows[position];
        Sender { platform: self.platform, name: row.label().to_owned(), number: Some(row.number) }
    }
}

impl Row {
    /// The name that the platform would give to this student's files.
    fn label(&self) -> &str {
        if self.is_anonymous { ANONYMOUS } else { &self.name }
    }
}
