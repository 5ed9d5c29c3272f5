//! Aligned columns.

use anstyle::Style;

/// A cell's text, and its style.
pub type Cell = (String, Style);

/// The rows, one a line. `is_right_aligned` is asked of each column, counted from 0.
pub fn table(rows: &[Vec<Cell>], is_right_aligned: impl Fn(usize) -> bool) -> String {
    let widths = column_widths(rows);
    let mut out = String::new();
    for row in rows {
        let row = without_empty_end(row);
        let mut cells = Vec::new();
        for (column, (text, style)) in row.iter().enumerate() {
            let width = widths[column];
            let is_last = column + 1 == row.len();
            let padded = if is_right_aligned(column) {
                format!("{text:>width$}")
            } else if is_last {
                text.clone()
            } else {
                format!("{text:<width$}")
            };
            cells.push(format!("{style}{padded}{style:#}"));
        }
        out += &cells.join("  ");
        out.push('\n');
    }
    out
}

fn column_widths(rows: &[Vec<Cell>]) -> Vec<usize> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut widths = vec![0; columns];
    for row in rows {
        for (column, (text, _)) in row.iter().enumerate() {
            widths[column] = widths[column].max(text.chars().count());
        }
    }
    widths
}

/// Empty cells at the end of a row would end its line with spaces.
fn without_empty_end(row: &[Cell]) -> &[Cell] {
    match row.iter().rposition(|(text, _)| !text.is_empty()) {
        Some(last) => &row[..=last],
        None => &[],
    }
}
