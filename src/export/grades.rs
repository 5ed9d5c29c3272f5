//! `grades.csv`: a row for each submission, a column for each question.

use crate::report::{Problem, QuestionReport, Report, Results, text, wording};
use crate::sheet::Points;

pub const BOM: &str = "\u{FEFF}";

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Dialect {
    /// Commas and decimal dots
    Standard,
    /// For French Excel: a byte-order mark, semicolons and decimal commas
    French,
}

impl Dialect {
    pub fn number(self, points: Option<Points>) -> String {
        let dot = if matches!(self, Dialect::French) { "," } else { "." };
        points.map_or(String::new(), |points| points.to_string().replace('.', dot))
    }

    pub fn write(self, rows: &[Vec<String>]) -> Vec<u8> {
        match self {
            Dialect::Standard => write("", b',', rows),
            Dialect::French => write(BOM, b';', rows),
        }
    }
}

pub fn grades(results: &Results, dialect: Dialect) -> Vec<u8> {
    let number = |points: Option<Points>| dialect.number(points);
    // Rows kept from an earlier run may have other questions.
    let mut columns: Vec<&str> = Vec::new();
    for question in results.submissions.iter().flat_map(|report| &report.questions) {
        if !columns.contains(&question.id.as_str()) {
            columns.push(&question.id);
        }
    }
    let cell = |question: &QuestionReport| match question.tally() {
        _ if !question.optional => number(question.score),
        // Not `3/12`, which a spreadsheet takes for a date.
        (passed, cases @ 1..) if !question.not_started() => format!("{passed} of {cases}"),
        _ => String::new(),
    };
    let header = [&["id", "status", "score", "max_score"], &columns[..], &["mistakes", "remarks"]].concat();
    let mut rows = vec![header.into_iter().map(inert).collect()];
    for report in &results.submissions {
        let mut row = vec![inert(&report.id), report.status.name().to_owned()];
        row.extend([report.score, Some(report.max_score)].map(number));
        let question = |id: &&str| report.questions.iter().find(|question| question.id == *id);
        row.extend(columns.iter().map(|id| question(id).map(cell).unwrap_or_default()));
        row.extend([inert(&report.mistakes.join(" ")), inert(&remarks(report))]);
        rows.push(row);
    }
    dialect.write(&rows)
}

/// Every cell that another dialect would split is quoted, so no formula can start inside one.
pub fn write(start: &str, separator: u8, rows: &[Vec<String>]) -> Vec<u8> {
    let field = |cell: &String| {
        let is_number = cell.chars().all(|c| c.is_ascii_digit() || (c == ',' && separator != b','));
        if !is_number && cell.contains([',', ';', '\t', '"', '\n', '\r', ' ']) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell.clone()
        }
    };
    let line = |row: &Vec<String>| {
        row.iter().map(field).collect::<Vec<_>>().join(&char::from(separator).to_string()) + "\r\n"
    };
    rows.iter().map(line).fold(start.to_owned(), |text, line| text + &line).into_bytes()
}

fn remarks(report: &Report) -> String {
    let cause = report.problem.iter().filter(|problem| matches!(problem, Problem::Intake(_)));
    let cause = cause.map(|problem| wording::problem(problem).0);
    wording::decisions(report)
        .into_iter()
        .chain(cause)
        .chain(report.notes.iter().map(wording::intake::note))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Text that a spreadsheet does not take for a formula.
pub fn inert(cell: &str) -> String {
    let formula = cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{}", if formula { "'" } else { "" }, text::printable(cell))
}
