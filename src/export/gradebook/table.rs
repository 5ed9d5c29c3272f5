//! Writes the gradebook as CSV.

use super::marks::MarkCell;
use super::students::StudentRow;
use crate::export::spreadsheet::{Dialect, inert};
use crate::sheet::Points;

/// Which columns the gradebook has.
#[derive(Clone, Copy, PartialEq)]
pub enum GradebookColumns {
    Marks,
    /// Also the student's address or id, and the maximum after each mark.
    Detailed,
}

pub struct SheetColumn {
    pub title: String,
    pub maximum: Points,
}

pub struct GradebookTable {
    pub sheets: Vec<SheetColumn>,
    pub columns: GradebookColumns,
    pub dialect: Dialect,
}

impl GradebookTable {
    pub fn write(&self, students: &[StudentRow]) -> Vec<u8> {
        let mut rows = vec![self.header()];
        for student in students {
            rows.push(self.row(student));
        }
        self.dialect.write(&rows)
    }

    fn is_detailed(&self) -> bool {
        self.columns == GradebookColumns::Detailed
    }

    fn header(&self) -> Vec<String> {
        let mut titles = vec!["student".to_owned()];
        if self.is_detailed() {
            titles.push("id".to_owned());
        }
        for sheet in &self.sheets {
            titles.push(inert(&sheet.title));
            if self.is_detailed() {
                titles.push(inert(&format!("{} maximum", sheet.title)));
            }
        }
        titles
    }

    fn row(&self, student: &StudentRow) -> Vec<String> {
        let mut cells = vec![inert(&student.name)];
        if self.is_detailed() {
            cells.push(inert(student.id()));
        }
        for (sheet, cell) in self.sheets.iter().zip(&student.cells) {
            cells.push(self.mark(*cell));
            if self.is_detailed() {
                cells.push(self.dialect.number(maximum(*cell, sheet)));
            }
        }
        cells
    }

    fn mark(&self, cell: MarkCell) -> String {
        match cell {
            MarkCell::Empty => String::new(),
            MarkCell::Excused => "excused".to_owned(),
            MarkCell::Marked { score, .. } => self.dialect.number(Some(score)),
        }
    }
}

/// An excused student has none, so that the sum of a row's maximums is what that student could earn.
fn maximum(cell: MarkCell, sheet: &SheetColumn) -> Option<Points> {
    match cell {
        MarkCell::Empty => Some(sheet.maximum),
        MarkCell::Excused => None,
        MarkCell::Marked { maximum, .. } => Some(maximum),
    }
}
