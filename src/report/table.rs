//! Aligned columns.

use anstyle::Style;

/// A cell's text, and its style.
pub type Cell = (String, Style);

/// The rows, one a line. `right` says which columns are aligned to the right.
pub fn table(rows: &[Vec<Cell>], right: impl Fn(usize) -> bool) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.0.chars().count())).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let mut out = String::new();
    for row in rows {
        let used = row.iter().rposition(|(text, _)| !text.is_empty()).map_or(0, |last| last + 1);
        for (column, ((text, style), &width)) in row[..used].iter().zip(&widths).enumerate() {
            let gap = if column == 0 { "" } else { "  " };
            out += &match (right(column), column + 1 == used) {
                (true, _) => format!("{gap}{style}{text:>width$}{style:#}"),
                (false, false) => format!("{gap}{style}{text:width$}{style:#}"),
                (false, true) => format!("{gap}{style}{text}{style:#}"),
            };
        }
        out.push('\n');
    }
    out
}
