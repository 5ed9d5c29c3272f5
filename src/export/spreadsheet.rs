//! Writes CSV that a spreadsheet opens safely: no text of a student's can become a formula.

use crate::report::intake::Platform;
use crate::report::text;
use crate::sheet::Points;

/// Tells Excel that a file is in UTF-8.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Dialect {
    /// Commas and decimal dots
    Standard,
    /// For French Excel: a byte-order mark, semicolons and decimal commas
    French,
}

impl Dialect {
    /// The cell is empty when there is no mark.
    pub fn number(self, points: Option<Points>) -> String {
        let Some(points) = points else { return String::new() };
        match self {
            Dialect::Standard => points.to_string(),
            Dialect::French => points.to_string().replace('.', ","),
        }
    }

    pub fn write(self, rows: &[Vec<String>]) -> Vec<u8> {
        match self {
            Dialect::Standard => write("", ",", rows),
            Dialect::French => write(BYTE_ORDER_MARK, ";", rows),
        }
    }
}

/// What Moodle and Canvas import by default: UTF-8, with commas. Canvas would take a byte-order mark for
/// part of the first title.
pub fn write_for_upload(rows: &[Vec<String>], platform: Platform) -> Vec<u8> {
    let start = if platform == Platform::Canvas { "" } else { BYTE_ORDER_MARK };
    write(start, ",", rows)
}

fn write(start: &str, separator: &str, rows: &[Vec<String>]) -> Vec<u8> {
    let mut text = start.to_owned();
    for row in rows {
        let cells: Vec<String> = row.iter().map(|cell| quoted_if_needed(cell, separator)).collect();
        text += &cells.join(separator);
        text += "\r\n";
    }
    text.into_bytes()
}

/// A spreadsheet that guesses the wrong separator would split `a;=1+1`, and find a formula. So a cell is
/// quoted if any dialect would split it, unless it is a number with a decimal comma.
fn quoted_if_needed(cell: &str, separator: &str) -> String {
    let could_be_split = cell.contains([',', ';', '\t', '"', '\n', '\r', ' ']);
    let is_french_number = separator != "," && cell.chars().all(|c| c.is_ascii_digit() || c == ',');
    if could_be_split && !is_french_number {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell.to_owned()
    }
}

/// Text that a spreadsheet does not take for a formula: `=1+1` becomes `'=1+1`.
pub fn inert(cell: &str) -> String {
    let is_formula = cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    let apostrophe = if is_formula { "'" } else { "" };
    format!("{apostrophe}{}", text::printable(cell))
}
