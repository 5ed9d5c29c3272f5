//! Reads the lines of Canvas's gradebook. Its titles are in English, whatever the language of the site.

use super::lines::CsvLine;
use super::names::folded;
use super::numbers::number;
use super::table::{Row, Worksheet, assignment_id};
use crate::report::intake::Platform;
use crate::report::text;

const STUDENT: &[&str] = &["Student", "LastName"];
const FIRST_NAME: &[&str] = &["FirstName"];
const ID: &[&str] = &["ID"];

const MOVED_COLUMNS: &str = "the worksheet's columns were moved, and are written back so: Canvas imports it only \
    if the student's name and `ID` come first";

struct Assignment<'a> {
    column: usize,
    /// Its name and its id, as in `Lab 3 (4567)`.
    title: &'a str,
    maximum: f64,
}

struct StudentLine {
    line_number: u64,
    user: u64,
    cells: Vec<String>,
}

pub fn is_header(line: &CsvLine) -> bool {
    line.column(STUDENT).is_some()
}

pub fn read(
    header: &CsvLine,
    lines: &[CsvLine],
    wanted: Option<&str>,
    sheet: &str,
) -> Result<Worksheet, String> {
    let id_column = header.column(ID).ok_or("it has no column `ID`")?;
    let mut head = vec![header.cells.clone()];
    let mut students = Vec::new();
    for line in lines {
        let cells = line.cells_under(header, id_column)?;
        if let Ok(user) = cells[id_column].trim().parse() {
            students.push(StudentLine { line_number: line.number, user, cells });
        } else if students.is_empty() && cells[id_column].trim().is_empty() {
            // The lines above the first student are about the assignments.
            head.push(cells);
        } else {
            return Err(line.bad_cell(id_column, "a user's id"));
        }
    }
    let points = head.iter().find(|cells| is_points_possible(cells));
    let points = points.ok_or("it has no line `Points Possible`")?;
    let assignments = assignments(&header.cells, points);
    let assignment = choose(&assignments, wanted, sheet)?;
    let name_columns: Vec<usize> =
        [STUDENT, FIRST_NAME].iter().filter_map(|titles| header.column(titles)).collect();
    let rows = students.into_iter().map(|student| row(student, &name_columns, assignment)).collect();
    let mut warnings = warnings(&name_columns, id_column);
    if wanted.is_none() && assignments.len() == 1 {
        let title = text::printable(assignment.title);
        warnings.push(format!("filled in the column `{title}`, which is the gradebook's only assignment"));
    }
    Ok(Worksheet {
        platform: Platform::Canvas,
        head,
        rows,
        grade_column: assignment.column,
        comment_column: None,
        warnings,
        encoding_warning: None,
    })
}

fn warnings(name_columns: &[usize], id_column: usize) -> Vec<String> {
    let is_in_order = name_columns.first() == Some(&0) && id_column == name_columns.len();
    if is_in_order { Vec::new() } else { vec![MOVED_COLUMNS.to_owned()] }
}

fn is_points_possible(cells: &[String]) -> bool {
    cells.iter().any(|cell| folded(cell) == folded("Points Possible"))
}

fn row(student: StudentLine, name_columns: &[usize], assignment: &Assignment<'_>) -> Row {
    let names: Vec<&str> = name_columns.iter().map(|&column| student.cells[column].as_str()).collect();
    Row {
        line_number: student.line_number,
        number: student.user,
        name: names.join(", "),
        is_anonymous: false,
        email: None,
        group: None,
        grade: number(&student.cells[assignment.column]),
        maximum: assignment.maximum,
        lateness: None,
        cells: student.cells,
    }
}

/// The columns that have points and an id. The others hold totals, or facts about the student.
fn assignments<'a>(titles: &'a [String], points: &[String]) -> Vec<Assignment<'a>> {
    let mut assignments = Vec::new();
    for (column, title) in titles.iter().enumerate() {
        if assignment_id(title).is_some()
            && let Some(maximum) = number(&points[column])
        {
            assignments.push(Assignment { column, title, maximum });
        }
    }
    assignments
}

/// The assignment that `wanted` names. Without that, the only one, or else the one named after `sheet`.
fn choose<'a>(
    assignments: &'a [Assignment<'a>],
    wanted: Option<&str>,
    sheet: &str,
) -> Result<&'a Assignment<'a>, String> {
    if assignments.is_empty() {
        return Err("it has no column of an assignment with points".to_owned());
    }
    if wanted.is_none() && assignments.len() == 1 {
        return Ok(&assignments[0]);
    }
    let name = wanted.unwrap_or(sheet);
    let exact: Vec<_> = assignments.iter().filter(|assignment| assignment.is_called(name)).collect();
    if exact.len() == 1 {
        return Ok(exact[0]);
    }
    let partial: Vec<_> = assignments.iter().filter(|assignment| assignment.mentions(name)).collect();
    if partial.len() == 1 {
        return Ok(partial[0]);
    }
    let titles: Vec<String> =
        assignments.iter().map(|assignment| format!("`{}`", assignment.title)).collect();
    Err(format!("choose the assignment with --column, among {}", titles.join(", ")))
}

impl Assignment<'_> {
    /// `Lab 3 (4567)` is called by that whole title, by `4567`, or by `lab3`.
    fn is_called(&self, name: &str) -> bool {
        let title = self.title.trim();
        let is_its_id = title.ends_with(&format!("({name})"));
        let is_its_name = title.rsplit_once(" (").is_some_and(|(own, _id)| folded(own) == folded(name));
        title == name || is_its_id || is_its_name
    }

    fn mentions(&self, name: &str) -> bool {
        folded(self.title).contains(&folded(name))
    }
}
