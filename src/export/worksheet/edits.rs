//! Carries over what the teacher typed in the filled worksheet, which a regrade writes afresh.

use super::comments::WrittenComments;
use super::numbers::is_same_grade;
use super::same_name;
use super::table::{Row, Worksheet};
use super::written::Written;
use crate::export::notices::NameLists;

const GRADE_KEPT: &str = "grades typed in worksheet.csv, kept (empty the cell to have tme's again)";
const COMMENT_KEPT: &str = "comments typed in worksheet.csv, kept";
const DOWNLOAD_WINS: &str = "grades typed in worksheet.csv, dropped since the download has its own by hand";
const NO_PLACE: &str = "typed in worksheet.csv, but dropped since the download has no such row or column";

/// What the teacher typed for one row of the download.
#[derive(Default, Clone)]
pub struct RowEdit {
    pub grade: Option<String>,
    /// The whole cell, which may hold an earlier comment of tme's.
    pub comment: Option<String>,
}

pub struct EditFinder<'a> {
    /// The worksheet that the folder holds.
    pub earlier: &'a Worksheet,
    pub download: &'a Worksheet,
    pub written: &'a Written,
    pub comments: &'a WrittenComments,
    pub lists: &'a mut NameLists,
}

impl EditFinder<'_> {
    /// One edit for each row of the download. Most are empty.
    pub fn find(&mut self) -> Vec<RowEdit> {
        let mut edits = vec![RowEdit::default(); self.download.rows.len()];
        let is_same_column = self.download.has_grade_column(self.earlier.grade_title());
        for old in &self.earlier.rows {
            let grade = self.written.typed_grade(self.earlier, old);
            let has_comment = self.own_words(self.earlier, old) != self.words_before_typing(old);
            if grade.is_none() && !has_comment {
                continue;
            }
            let position = self.download.rows.iter().position(|row| is_same_student(old, row));
            let Some(position) = position.filter(|_| is_same_column) else {
                let typed = format!("{} {}", grade.unwrap_or_default(), self.own_words(self.earlier, old));
                self.list(NO_PLACE, old, typed.trim());
                continue;
            };
            let row = &self.download.rows[position];
            if let Some(grade) = grade {
                edits[position].grade = self.grade_to_keep(old, row, grade);
            }
            if has_comment {
                edits[position].comment = self.comment_to_keep(old, row);
            }
        }
        edits
    }

    fn grade_to_keep(&mut self, old: &Row, row: &Row, typed: &str) -> Option<String> {
        if !self.written.is_by_hand(self.download, row) {
            // A spreadsheet may have saved it with a decimal comma.
            return Some(old.grade.map_or(typed.to_owned(), |grade| grade.to_string()));
        }
        let downloaded = self.download.grade_cell(row);
        if !is_same_grade(typed, downloaded) {
            self.list(DOWNLOAD_WINS, row, &format!("{typed}, now {downloaded}"));
        }
        None
    }

    /// Where words were typed both here and on the platform, both stay.
    fn comment_to_keep(&mut self, old: &Row, row: &Row) -> Option<String> {
        let typed = self.own_words(self.earlier, old);
        if self.download.comment_column.is_none() {
            self.list(NO_PLACE, old, &typed);
            return None;
        }
        let before = self.words_before_typing(old);
        let downloaded = self.own_words(self.download, row);
        let has_news = downloaded != before;
        if has_news && downloaded.contains(&typed) {
            return None;
        }
        self.lists.add(COMMENT_KEPT, format!("{} ({})", row.name, row.number));
        if !has_news || typed.contains(&downloaded) {
            return Some(self.earlier.comment_cell(old).to_owned());
        }
        let added = typed.replacen(&before, "", 1);
        Some(format!("{} {}", self.download.comment_cell(row), added.trim()))
    }

    fn own_words(&self, worksheet: &Worksheet, row: &Row) -> String {
        self.comments.own_words(row, worksheet.comment_cell(row))
    }

    /// The teacher's words that came with the earlier download.
    fn words_before_typing(&self, old: &Row) -> String {
        self.comments.own_words(old, self.written.unedited_comment(old))
    }

    fn list(&mut self, remark: &'static str, row: &Row, details: &str) {
        self.lists.add(remark, format!("{} ({}: {details})", row.name, row.number));
    }
}

pub fn list_kept_grade(lists: &mut NameLists, row: &Row, grade: &str) {
    lists.add(GRADE_KEPT, format!("{} ({}: {grade})", row.name, row.number));
}

/// Whether two worksheets of one assignment have the same student on these rows.
pub fn is_same_student(one: &Row, other: &Row) -> bool {
    if one.number != other.number {
        return false;
    }
    let has_same_email = one.email.is_some() && one.email == other.email;
    let is_anonymous = one.is_anonymous || other.is_anonymous;
    has_same_email || is_anonymous || one.name == other.name || same_name::is_same(&one.name, &other.name)
}
