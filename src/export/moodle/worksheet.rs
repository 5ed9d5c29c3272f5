//! Reads Moodle's offline grading worksheet, as downloaded or as a spreadsheet saved it again.

use std::path::Path;

use super::folded;
use crate::error::{Error, Result};
use crate::files;

// Each column's titles, in English then in French.
const IDENTIFIER: &[&str] = &["Identifier", "Identifiant"];
const NAME: &[&str] = &["Full name", "Nom complet"];
const GROUP: &[&str] = &["Group", "Groupe"];
const GRADE: &[&str] = &["Grade", "Note"];
const MAXIMUM: &[&str] = &["Maximum grade", "Note maximale"];
const MODIFIED: &[&str] = &["Last modified (grade)", "Dernière modification (note)"];
const COMMENT: &[&str] = &["Feedback comments", "Feedback par commentaires", "Commentaires de feedback"];

pub struct Worksheet {
    pub header: Vec<String>,
    pub rows: Vec<Row>,
    pub grade_column: usize,
    /// `None` when the assignment takes no comments.
    pub comment_column: Option<usize>,
}

pub struct Row {
    pub cells: Vec<String>,
    pub participant: u64,
    /// The identifier, when marking is anonymous.
    pub name: String,
    /// `None` unless the assignment is for teams.
    pub group: Option<String>,
    pub maximum: f64,
}

/// A line's number, and its cells.
type Record = (u64, Vec<String>);

impl Worksheet {
    pub fn read(path: &Path) -> Result<Worksheet> {
        Worksheet::parse(&files::read(path)?)
            .map_err(|cause| Error::new(format!("cannot use the worksheet {}: {cause}", path.display())))
    }

    fn parse(bytes: &[u8]) -> Result<Worksheet, String> {
        let mut records = from_header(&decode(bytes)?)?.into_iter();
        let (line, header) = records.next().expect("they start at the header");
        let required = |titles: &[&str]| {
            column(&header, titles)
                .ok_or_else(|| format!("line {line} has no column `{}`", titles.join("` or `")))
        };
        let (identifier, grade_column) = (required(IDENTIFIER)?, required(GRADE)?);
        // Moodle refuses the upload without the second.
        let (maximum, _) = (required(MAXIMUM)?, required(MODIFIED)?);
        let (name, group) = (column(&header, NAME).unwrap_or(identifier), column(&header, GROUP));
        let mut rows: Vec<Row> = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for (line, mut cells) in records {
            if cells.len() <= maximum || cells.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
                return Err(format!("line {line} has {} cells, not {}", cells.len(), header.len()));
            }
            cells.resize(header.len(), String::new());
            let bad = |at: usize, what: &str| format!("line {line}: `{}` is not {what}", cells[at]);
            let digits = cells[identifier].trim().trim_start_matches(|c: char| !c.is_ascii_digit());
            let participant = digits.parse().map_err(|_| bad(identifier, "a participant's identifier"))?;
            if !seen.insert(participant) {
                return Err(format!("line {line} repeats participant {participant}"));
            }
            rows.push(Row {
                participant,
                name: cells[name].trim().to_owned(),
                group: group.map(|at| cells[at].trim().to_owned()),
                maximum: number(&cells[maximum]).ok_or_else(|| bad(maximum, "a maximum grade"))?,
                cells,
            });
        }
        Ok(Worksheet { comment_column: column(&header, COMMENT), header, rows, grade_column })
    }
}

/// With a decimal dot or comma. Three decimals could as well be thousands.
pub fn number(cell: &str) -> Option<f64> {
    let cell = cell.trim().replace(',', ".");
    let ambiguous = cell.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
    cell.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0 && !ambiguous)
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err("it is a workbook or an archive: save it as CSV".into());
    }
    // What Excel writes for plain "CSV" in western Europe. Rows are joined by number, not by name.
    let legacy = |_| encoding_rs::WINDOWS_1252.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n");
    Ok(files::decode(bytes).unwrap_or_else(legacy))
}

/// The records that are not blank, from the header on, with the separator that gives a header.
fn from_header(text: &str) -> Result<Vec<Record>, String> {
    for separator in [b',', b';', b'\t'] {
        let mut reader = csv::ReaderBuilder::new();
        let reader =
            reader.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
        let records: Vec<Record> = (reader.into_records().map_while(Result::ok))
            .map(|record| {
                (record.position().map_or(0, csv::Position::line), record.iter().map(String::from).collect())
            })
            .filter(|(_, cells): &Record| cells.iter().any(|cell| !cell.trim().is_empty()))
            .skip_while(|(_, cells)| column(cells, IDENTIFIER).is_none())
            .collect();
        if !records.is_empty() {
            return Ok(records);
        }
    }
    Err("no line has the column `Identifier` or `Identifiant`: download it from Moodle, in English or French"
        .into())
}

fn column(header: &[String], titles: &[&str]) -> Option<usize> {
    header.iter().position(|cell| titles.iter().any(|title| folded(title) == folded(cell)))
}
