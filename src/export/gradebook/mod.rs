//! A term's marks: a row for each student, a column for each sheet.

mod marks;
mod name_key;
mod prefixes;
mod students;
mod table;

use std::path::PathBuf;

use super::notices::NameLists;
use super::results_file;
use super::spreadsheet::Dialect;
use crate::error::Result;
use crate::sheet::Points;
use marks::{SheetMark, SheetReader};
use prefixes::SheetClass;
pub use table::GradebookColumns;
use table::{GradebookTable, SheetColumn};

/// The table, and what the instructor should check.
pub fn gradebook(
    folders: &[PathBuf],
    columns: GradebookColumns,
    dialect: Dialect,
) -> Result<(Vec<u8>, Vec<String>)> {
    let mut sheets: Vec<SheetColumn> = Vec::new();
    let mut classes = Vec::new();
    let mut lists = NameLists::default();
    for (column, folder) in folders.iter().enumerate() {
        let results = results_file::read(folder)?.for_display();
        let title = if sheets.iter().any(|sheet| sheet.title == results.sheet) {
            format!("{} ({})", results.sheet, folder.display())
        } else {
            results.sheet.clone()
        };
        let maximum = results.submissions.first().map_or(Points::ZERO, |report| report.max_score);
        let mut reader = SheetReader { column, title: &title, maximum, lists: &mut lists };
        let marks = reader.read(folder, &results)?;
        classes.push(SheetClass { sheet: results.sheet.clone(), marks });
        sheets.push(SheetColumn { title, maximum });
    }
    prefixes::remove(&mut classes, &mut lists);
    let marks: Vec<SheetMark> = classes.into_iter().flat_map(|class| class.marks).collect();
    let students = students::join(&marks, sheets.len(), &mut lists);
    let table = GradebookTable { sheets, columns, dialect };
    Ok((table.write(&students), lists.notices()))
}
