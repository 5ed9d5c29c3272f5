//! A term's marks: a row for each student, a column for each sheet.

mod marks;
mod students;

use std::path::PathBuf;

use super::notices::NameLists;
use super::results_file;
use super::spreadsheet::{Dialect, inert};
use crate::error::Result;
use marks::SheetReader;
use students::StudentRow;

/// The table, and what the instructor should check.
pub fn gradebook(folders: &[PathBuf], dialect: Dialect) -> Result<(Vec<u8>, Vec<String>)> {
    let mut titles = Vec::new();
    let mut marks = Vec::new();
    let mut lists = NameLists::default();
    for (column, folder) in folders.iter().enumerate() {
        let results = results_file::read(folder)?.for_display();
        let title = if titles.contains(&results.sheet) {
            format!("{} ({})", results.sheet, folder.display())
        } else {
            results.sheet.clone()
        };
        let mut reader = SheetReader { column, title: &title, lists: &mut lists };
        marks.extend(reader.read(folder, &results)?);
        titles.push(title);
    }
    let students = students::join(&marks, titles.len(), &mut lists);
    Ok((table(&titles, &students, dialect), lists.notices()))
}

fn table(titles: &[String], students: &[StudentRow], dialect: Dialect) -> Vec<u8> {
    let mut header = vec!["student".to_owned()];
    for title in titles {
        header.push(inert(title));
    }
    let mut rows = vec![header];
    for student in students {
        let mut cells = vec![inert(&student.name)];
        for score in &student.scores {
            cells.push(dialect.number(*score));
        }
        rows.push(cells);
    }
    dialect.write(&rows)
}
