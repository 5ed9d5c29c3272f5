//! The lines of a CSV file, and their cells.

use super::names::folded;

pub struct CsvLine {
    /// Where it is in the file, from 1.
    pub number: u64,
    pub cells: Vec<String>,
}

/// The lines that are not blank.
pub fn split(text: &str, separator: u8) -> Vec<CsvLine> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let mut lines = Vec::new();
    for record in builder.from_reader(text.as_bytes()).into_records() {
        let Ok(record) = record else { break };
        let is_blank = record.iter().all(|cell| cell.trim().is_empty());
        if !is_blank {
            let number = record.position().map_or(0, csv::Position::line);
            let cells = record.iter().map(String::from).collect();
            lines.push(CsvLine { number, cells });
        }
    }
    lines
}

impl CsvLine {
    /// The first column that has one of these titles.
    pub fn column(&self, titles: &[&str]) -> Option<usize> {
        let titles: Vec<String> = titles.iter().map(|title| folded(title)).collect();
        self.cells.iter().position(|cell| titles.contains(&folded(cell)))
    }

    /// This line's cells, padded or cut to the header's width, since a spreadsheet may add or drop empty
    /// ones at the end. The line must reach at least `needed_column`.
    pub fn cells_under(&self, header: &CsvLine, needed_column: usize) -> Result<Vec<String>, String> {
        let width = header.cells.len();
        let is_too_short = self.cells.len() <= needed_column;
        let is_too_long = self.cells.iter().skip(width).any(|cell| !cell.is_empty());
        if is_too_short || is_too_long {
            return Err(format!("line {} has {} cells, not {width}", self.number, self.cells.len()));
        }
        let mut cells = self.cells.clone();
        cells.resize(width, String::new());
        Ok(cells)
    }

    /// The message for a cell that does not hold what is `expected`.
    pub fn bad_cell(&self, column: usize, expected: &str) -> String {
        let cell = self.cells.get(column).map_or("", String::as_str);
        format!("line {}: `{cell}` is not {expected}", self.number)
    }
}
