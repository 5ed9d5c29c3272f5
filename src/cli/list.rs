//! `tme list`

use std::process::ExitCode;

use super::course::describe;
use super::output;
use crate::course::Course;
use crate::error::Result;
use crate::language::Language;
use crate::report::table::table;
use crate::report::text::{BOLD, DIM};
use crate::sheet::{Manifest, translation};

pub fn run(course: &Course) -> Result<ExitCode> {
    let mut rows = Vec::new();
    for sheet in course.sheets()? {
        let title = match title(course, &sheet) {
            Ok(title) => title,
            Err(_) => format!("cannot be read: `tme check {sheet}` says why"),
        };
        rows.push(vec![(sheet, BOLD), (title, DIM)]);
    }
    let is_aligned_right = |_column| false;
    let table = table(&rows, is_aligned_right);
    output::print(&format!("The sheets of {}:\n\n{table}", describe(course)))?;
    Ok(ExitCode::SUCCESS)
}

/// The sheet's title, in the current language.
fn title(course: &Course, sheet: &str) -> Result<String> {
    let material = course.material(sheet)?;
    let mut translations = translation::read(&material)?;
    let catalog = translations.remove(&Language::current()).unwrap_or_default();
    let (manifest, _) = Manifest::read(&material)?;
    Ok(catalog.translate(&manifest.title.unwrap_or_default()))
}
