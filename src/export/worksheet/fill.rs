//! Puts the marks in a worksheet.

use std::collections::HashSet;

use super::comment;
use super::feedback::FeedbackPages;
use super::join::Claim;
use super::numbers::scale;
use super::table::{Row, Worksheet};
use super::written::Written;
use crate::export::notices::NameLists;
use crate::export::spreadsheet;
use crate::report::Results;
use crate::report::intake::Platform;

// What the teacher is told about some students.
const NO_SUBMISSION: &str = "on the worksheet without a submission, left as they were";
const SEVERAL_SUBMISSIONS: &str = "with several submissions, left as they were";
const NO_MARK: &str = "without a mark, left as they were";
const BY_HAND: &str = "have a grade that tme did not write, left as they were (--overwrite replaces it)";
const BY_NAME: &str = "joined by name alone";
const ZERO: &str = "zeros, to check after the upload, since Moodle may not store them";
const REPLACED: &str = "had another grade, now replaced";
const NO_PAGE: &str = "get no page in feedback.zip, since Moodle needs their team's number";
const NO_ROW: &str = "graded, but not on the worksheet";

const MOODLE_ADVICE: &str = "when you upload worksheet.csv, tick \"Allow updating records that have been \
    modified more recently in Moodle than in the spreadsheet\": without it Moodle skips a regrade, and any \
    French row that has a record";

pub struct Filled<'a> {
    /// The file to upload.
    pub worksheet: Vec<u8>,
    /// These sentences tell the teacher who is missing on either side, what was left alone, and who has a zero.
    pub notices: Vec<String>,
    pub feedback: FeedbackPages<'a>,
}

/// Fills in a worksheet, row after row.
struct Filler<'a, 'w> {
    worksheet: &'a Worksheet,
    written: &'w mut Written,
    overwrites: bool,
    lists: NameLists,
    feedback: FeedbackPages<'a>,
}

impl Worksheet {
    /// Changes only the grade and the comment, and only where one submission has a mark. A grade that tme
    /// did not write stays, unless `overwrites` is set.
    pub fn fill<'a>(&'a self, results: &'a Results, written: &mut Written, overwrites: bool) -> Filled<'a> {
        let titles = &self.head[0];
        written.column = titles[self.grade_column].clone();
        let lists = NameLists::default();
        let feedback = FeedbackPages::default();
        let mut filler = Filler { worksheet: self, written, overwrites, lists, feedback };

        let claims_by_row = self.join(&results.submissions);
        let mut table = self.head.clone();
        for (row, claims) in self.rows.iter().zip(&claims_by_row) {
            table.push(filler.fill_row(row, claims));
        }
        filler.list_submissions_without_row(results, &claims_by_row);

        let mut notices = filler.lists.notices();
        if self.takes_feedback() {
            notices.push(MOODLE_ADVICE.to_owned());
        }
        Filled { worksheet: spreadsheet::write_for_upload(&table), notices, feedback: filler.feedback }
    }
}

impl<'a> Filler<'a, '_> {
    /// Gives the cells that `row` should now have.
    fn fill_row(&mut self, row: &'a Row, claims: &[Claim<'a>]) -> Vec<String> {
        let [claim] = claims else {
            let remark = if claims.is_empty() { NO_SUBMISSION } else { SEVERAL_SUBMISSIONS };
            self.remark(remark, row);
            return row.cells.clone();
        };
        let is_by_hand = self.written.is_by_hand(self.worksheet, row);
        // A page that says "no mark" would contradict a grade given by hand.
        let page_would_contradict = is_by_hand && claim.report.score.is_none();
        if self.worksheet.takes_feedback() && !page_would_contradict {
            self.add_page(row, claim);
        }
        let Some(score) = claim.report.score else {
            self.remark(NO_MARK, row);
            return row.cells.clone();
        };
        let grade = scale(score.as_f64(), claim.report.max_score.as_f64(), row.maximum);
        if is_by_hand && !self.overwrites {
            if row.grade != Some(grade) {
                self.remark(BY_HAND, row);
            }
            return row.cells.clone();
        }
        self.write_grade(row, claim, grade)
    }

    fn write_grade(&mut self, row: &Row, claim: &Claim<'_>, grade: f64) -> Vec<String> {
        let grade_column = self.worksheet.grade_column;
        if claim.is_by_name {
            self.remark(BY_NAME, row);
        }
        if grade == 0.0 && self.worksheet.platform == Platform::Moodle {
            self.remark(ZERO, row);
        }
        let had_grade = !row.cells[grade_column].trim().is_empty();
        if had_grade && row.grade != Some(grade) {
            self.remark(REPLACED, row);
        }
        self.written.add(row, grade);

        let mut cells = row.cells.clone();
        cells[grade_column] = grade.to_string();
        if let Some(column) = self.worksheet.comment_column {
            cells[column] = comment::updated(&cells[column], claim.report);
        }
        cells
    }

    fn add_page(&mut self, row: &'a Row, claim: &Claim<'a>) {
        match (&row.group, claim.team) {
            (None, _) => self.feedback.add(row.number, &row.name, claim.report),
            (Some(team_name), Some(team_number)) => self.feedback.add(team_number, team_name, claim.report),
            (Some(_), None) => self.remark(NO_PAGE, row),
        }
    }

    fn list_submissions_without_row(&mut self, results: &Results, claims_by_row: &[Vec<Claim<'_>>]) {
        let claims = claims_by_row.iter().flatten();
        let with_row: HashSet<&String> = claims.map(|claim| &claim.report.id).collect();
        for report in &results.submissions {
            if !with_row.contains(&report.id) {
                self.lists.add(NO_ROW, report.id.clone());
            }
        }
    }

    fn remark(&mut self, remark: &'static str, row: &Row) {
        self.lists.add(remark, format!("{} ({})", row.name, row.number));
    }
}
