//! Reads Moodle's offline grading worksheet or Canvas's gradebook, as downloaded or as a spreadsheet saved it again.

use std::path::Path;

use super::folded;
use crate::error::{Error, Result};
use crate::files;
use crate::report::intake::Platform;

// Each column's titles, in English then in French.
const IDENTIFIER: &[&str] = &["Identifier", "Identifiant"];
const NAME: &[&str] = &["Full name", "Nom complet"];
const EMAIL: &[&str] = &["Email address", "Adresse de courriel"];
const GROUP: &[&str] = &["Group", "Groupe"];
const GRADE: &[&str] = &["Grade", "Note"];
const MAXIMUM: &[&str] = &["Maximum grade", "Note maximale"];
const MODIFIED: &[&str] = &["Last modified (grade)", "Dernière modification (note)"];
const COMMENT: &[&str] = &["Feedback comments", "Feedback par commentaires", "Commentaires de feedback"];

// Canvas's are in English everywhere.
const STUDENT: &[&str] = &["Student", "LastName"];

pub struct Worksheet {
    pub platform: Platform,
    /// The titles, and Canvas's lines about each assignment.
    pub head: Vec<Vec<String>>,
    pub rows: Vec<Row>,
    pub grade_column: usize,
    /// `None` when the assignment takes no comments.
    pub comment_column: Option<usize>,
}

pub struct Row {
    pub cells: Vec<String>,
    /// Moodle's participant, or Canvas's user.
    pub number: u64,
    /// The identifier, when marking is anonymous.
    pub name: String,
    pub is_anonymous: bool,
    pub email: Option<String>,
    /// `None` unless the assignment is for teams.
    pub group: Option<String>,
    pub grade: Option<f64>,
    pub maximum: f64,
}

/// A line's number, and its cells.
type Record = (u64, Vec<String>);

impl Worksheet {
    /// Of a gradebook's assignments, it takes the one that `wanted` names, else the only one, else the one named after `sheet`.
    pub fn read(path: &Path, wanted: Option<&str>, sheet: &str) -> Result<Worksheet> {
        let bytes = files::read(path)?;
        let worksheet = from_header(&bytes).and_then(|records| match column(&records[0].1, IDENTIFIER) {
            Some(identifier) => moodle(records, identifier),
            None => canvas(records, wanted, sheet),
        });
        worksheet.map_err(|cause| Error::new(format!("cannot use the worksheet {}: {cause}", path.display())))
    }
}

fn moodle(mut records: Vec<Record>, identifier: usize) -> Result<Worksheet, String> {
    let (line, header) = records.remove(0);
    let required = |titles: &[&str]| {
        column(&header, titles)
            .ok_or_else(|| format!("line {line} has no column `{}`", titles.join("` or `")))
    };
    // Moodle refuses the upload without the second.
    let (grade_column, _) = (required(GRADE)?, required(MODIFIED)?);
    let maximum = required(MAXIMUM).map_err(|missing| {
        format!("{missing}, as when the assignment is graded by a scale. tme gives points: in Moodle, set the grade's type to Point")
    })?;
    let (name, group, email) = (column(&header, NAME), column(&header, GROUP), column(&header, EMAIL));
    let mut rows = Vec::new();
    for (line, cells) in records {
        let cells = whole(line, cells, &header, maximum)?;
        let bad = |at: usize, what: &str| format!("line {line}: `{}` is not {what}", cells[at]);
        let digits = cells[identifier].trim().trim_start_matches(|c: char| !c.is_ascii_digit());
        let row = Row {
            number: digits.parse().map_err(|_| bad(identifier, "a participant's identifier"))?,
            name: cells[name.unwrap_or(identifier)].trim().to_owned(),
            is_anonymous: name.is_none(),
            email: email.map(|at| cells[at].trim().to_lowercase()).filter(|email| !email.is_empty()),
            group: group.map(|at| cells[at].trim().to_owned()),
            grade: number(&cells[grade_column]),
            maximum: number(&cells[maximum]).ok_or_else(|| bad(maximum, "a maximum grade"))?,
            cells,
        };
        rows.push((line, row));
    }
    let comment_column = column(&header, COMMENT);
    Ok(Worksheet {
        platform: Platform::Moodle,
        comment_column,
        head: vec![header],
        rows: distinct(rows)?,
        grade_column,
    })
}

fn canvas(records: Vec<Record>, wanted: Option<&str>, sheet: &str) -> Result<Worksheet, String> {
    let header = records[0].1.clone();
    let id = column(&header, &["ID"]).ok_or("it has no column `ID`")?;
    let (mut head, mut students) = (Vec::new(), Vec::new());
    for (line, cells) in records {
        let cells = whole(line, cells, &header, id)?;
        match cells[id].trim().parse() {
            Ok(number) => students.push((line, number, cells)),
            Err(_) if students.is_empty() => head.push(cells),
            Err(_) => return Err(format!("line {line}: `{}` is not a user's id", cells[id])),
        }
    }
    let points = head.iter().find(|cells| cells[..id].iter().any(|cell| folded(cell) == "pointspossible"));
    let points = points.ok_or("it has no line `Points Possible`")?;
    let has_id = |title: &str| {
        title
            .trim()
            .strip_suffix(')')
            .and_then(|title| title.rsplit_once('('))
            .is_some_and(|(_, id)| id.parse::<u64>().is_ok())
    };
    let assignments =
        Vec::from_iter((0..header.len()).filter(|at| has_id(&header[*at]) && number(&points[*at]).is_some()));
    let grade_column = assignment(&header, &assignments, wanted, sheet)?;
    let maximum = number(&points[grade_column]).unwrap_or_default();
    let row = |(line, user, cells): (u64, u64, Vec<String>)| {
        let (name, grade) = (cells[..id].join(", "), number(&cells[grade_column]));
        (
            line,
            Row { number: user, name, is_anonymous: false, email: None, group: None, grade, maximum, cells },
        )
    };
    let rows = distinct(students.into_iter().map(row).collect())?;
    Ok(Worksheet { platform: Platform::Canvas, head, rows, grade_column, comment_column: None })
}

fn assignment(
    header: &[String],
    assignments: &[usize],
    wanted: Option<&str>,
    sheet: &str,
) -> Result<usize, String> {
    let name = wanted.unwrap_or(sheet);
    let exact = |title: &str| {
        title == name
            || title.ends_with(&format!("({name})"))
            || title.rsplit_once(" (").is_some_and(|(own, _)| folded(own) == folded(name))
    };
    let among = |fits: &dyn Fn(&str) -> bool| {
        Vec::from_iter(assignments.iter().copied().filter(|at| fits(header[*at].trim())))
    };
    match (&among(&exact)[..], &among(&|title| folded(title).contains(&folded(name)))[..], assignments) {
        ([only], ..) | (_, [only], _) => Ok(*only),
        (.., [only]) if wanted.is_none() => Ok(*only),
        (.., []) => Err("it has no column of an assignment with points".to_owned()),
        _ => {
            let titles = Vec::from_iter(assignments.iter().map(|at| format!("`{}`", header[*at])));
            Err(format!("choose the assignment with --column, among {}", titles.join(", ")))
        }
    }
}

/// `cells`, as many as the titles. It must reach the column `needed`.
fn whole(line: u64, mut cells: Vec<String>, header: &[String], needed: usize) -> Result<Vec<String>, String> {
    if cells.len() <= needed || cells.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
        return Err(format!("line {line} has {} cells, not {}", cells.len(), header.len()));
    }
    cells.resize(header.len(), String::new());
    Ok(cells)
}

fn distinct(rows: Vec<(u64, Row)>) -> Result<Vec<Row>, String> {
    let mut seen = std::collections::HashSet::new();
    let once = |(line, row): (u64, Row)| match seen.insert(row.number) {
        true => Ok(row),
        false => Err(format!("line {line} repeats participant {}", row.number)),
    };
    rows.into_iter().map(once).collect()
}

/// With a decimal dot or comma. Three decimals could as well be thousands.
pub fn number(cell: &str) -> Option<f64> {
    let cell = cell.trim().replace(',', ".");
    let ambiguous = cell.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
    cell.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0 && !ambiguous)
}

/// The records that are not blank, from the header on, with the separator that gives a header.
fn from_header(bytes: &[u8]) -> Result<Vec<Record>, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err("it is a workbook or an archive: save it as CSV".into());
    }
    let text = files::decode_leniently(bytes);
    for separator in [b',', b';', b'\t'] {
        let mut reader = csv::ReaderBuilder::new();
        let reader =
            reader.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
        let records: Vec<Record> = (reader.into_records().map_while(Result::ok))
            .map(|record| {
                (record.position().map_or(0, csv::Position::line), record.iter().map(String::from).collect())
            })
            .filter(|(_, cells): &Record| cells.iter().any(|cell| !cell.trim().is_empty()))
            .skip_while(|(_, cells)| column(cells, IDENTIFIER).or(column(cells, STUDENT)).is_none())
            .collect();
        if !records.is_empty() {
            return Ok(records);
        }
    }
    Err("no line has the column `Identifier` or `Identifiant`: download it from Moodle, in English or French, or export Canvas's gradebook"
        .into())
}

fn column(header: &[String], titles: &[&str]) -> Option<usize> {
    header.iter().position(|cell| titles.iter().any(|title| folded(title) == folded(cell)))
}
