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
    /// Says which encoding was assumed, if one was.
    pub encoding_warning: Option<String>,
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

    pub fn grade_title(&self) -> &str {
        &self.head[0][self.grade_column]
    }

    /// Whether the grades go in the column that had this `title`. An assignment of Canvas's keeps its id when
    /// it is renamed. Moodle has one such column, whose title has no id.
    pub fn has_grade_column(&self, title: &str) -> bool {
        assignment_id(self.grade_title()) == assignment_id(title)
    }

    pub fn grade_cell<'a>(&self, row: &'a Row) -> &'a str {
        row.cells[self.grade_column].trim()
    }

    /// It is empty when the assignment takes no comments.
    pub fn comment_cell<'a>(&self, row: &'a Row) -> &'a str {
        self.comment_column.map_or("", |column| &row.cells[column])
    }

    /// Whether `row` has Canvas's `EX`.
    pub fn excuses(&self, row: &Row) -> bool {
        let cell = self.grade_cell(row);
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
        self.rows.iter().map(Row::id).collect()
    }

    /// The student of a row, as if they had handed in.
    pub fn sender_at(&self, position: usize) -> Sender {
        let row = &self.rows[position];
        Sender { platform: self.platform, name: row.label().to_owned(), number: Some(row.number) }
    }
}

impl Row {
    /// The id by which a decision names this student.
    pub fn id(&self) -> String {
        format!("{}_{}", self.label(), self.number)
    }

    /// The name that the platform would give to this student's files.
    fn label(&self) -> &str {
        if self.is_anonymous { ANONYMOUS } else { &self.name }
    }
}

/// The id in the title of a column of Canvas's, such as `Lab 3 (4567)`.
pub fn assignment_id(title: &str) -> Option<u64> {
    let unclosed = title.trim().strip_suffix(')')?;
    let (_name, id) = unclosed.rsplit_once('(')?;
    id.parse().ok()
}
