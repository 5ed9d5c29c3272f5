//! Reads the lines of Moodle's offline grading worksheet.

use super::lines::CsvLine;
use super::numbers::number;
use super::status;
use super::table::{Row, Worksheet};
use crate::report::intake::Platform;

// Each column's titles, in English then in French.
const IDENTIFIER: &[&str] = &["Identifier", "Identifiant"];
const NAME: &[&str] = &["Full name", "Nom complet"];
const EMAIL: &[&str] = &["Email address", "Adresse de courriel"];
const GROUP: &[&str] = &["Group", "Groupe"];
const STATUS: &[&str] = &["Status", "Statut", "État"];
const GRADE: &[&str] = &["Grade", "Note"];
const MAXIMUM: &[&str] = &["Maximum grade", "Note maximale"];
const MODIFIED: &[&str] = &["Last modified (grade)", "Dernière modification (note)"];
const COMMENT: &[&str] = &["Feedback comments", "Feedback par commentaires", "Commentaires de feedback"];

const SCALE_ADVICE: &str = "as when the assignment is graded by a scale. tme gives points: in Moodle, \
    set the grade's type to Point";

/// Where each column is, from 0.
struct MoodleColumns {
    identifier: usize,
    grade: usize,
    maximum: usize,
    name: Option<usize>,
    email: Option<usize>,
    group: Option<usize>,
    status: Option<usize>,
}

pub fn is_header(line: &CsvLine) -> bool {
    line.column(IDENTIFIER).is_some()
}

pub fn read(header: &CsvLine, lines: &[CsvLine]) -> Result<Worksheet, String> {
    let columns = find_columns(header)?;
    let mut rows = Vec::new();
    for line in lines {
        rows.push(read_row(line, header, &columns)?);
    }
    Ok(Worksheet {
        platform: Platform::Moodle,
        head: vec![header.cells.clone()],
        rows,
        grade_column: columns.grade,
        comment_column: header.column(COMMENT),
        warnings: Vec::new(),
        encoding_warning: None,
    })
}

fn find_columns(header: &CsvLine) -> Result<MoodleColumns, String> {
    let identifier = required_column(header, IDENTIFIER)?;
    let grade = required_column(header, GRADE)?;
    // tme does not read this column, but Moodle refuses an upload without it.
    required_column(header, MODIFIED)?;
    let maximum = required_column(header, MAXIMUM).map_err(|missing| format!("{missing}, {SCALE_ADVICE}"))?;
    Ok(MoodleColumns {
        identifier,
        grade,
        maximum,
        name: header.column(NAME),
        email: header.column(EMAIL),
        group: header.column(GROUP),
        status: header.column(STATUS),
    })
}

fn required_column(header: &CsvLine, titles: &[&str]) -> Result<usize, String> {
    match header.column(titles) {
        Some(column) => Ok(column),
        None => Err(format!("line {} has no column `{}`", header.number, titles.join("` or `"))),
    }
}

fn read_row(line: &CsvLine, header: &CsvLine, columns: &MoodleColumns) -> Result<Row, String> {
    let cells = line.cells_under(header, columns.maximum)?;
    let Some(participant) = participant_number(&cells[columns.identifier]) else {
        return Err(line.bad_cell(columns.identifier, "a participant's identifier"));
    };
    let Some(maximum) = number(&cells[columns.maximum]) else {
        return Err(line.bad_cell(columns.maximum, "a maximum grade"));
    };
    let name_column = columns.name.unwrap_or(columns.identifier);
    let email = columns.email.map(|column| cells[column].trim().to_lowercase());
    Ok(Row {
        line_number: line.number,
        number: participant,
        name: cells[name_column].trim().to_owned(),
        is_anonymous: columns.name.is_none(),
        email: email.filter(|email| !email.is_empty()),
        group: columns.group.map(|column| cells[column].trim().to_owned()),
        grade: number(&cells[columns.grade]),
        maximum,
        lateness: columns.status.and_then(|column| status::lateness(&cells[column])),
        cells,
    })
}

/// An identifier reads `Participant 456`.
fn participant_number(identifier: &str) -> Option<u64> {
    let digits = identifier.trim().trim_start_matches(|c: char| !c.is_ascii_digit());
    digits.parse().ok()
}
