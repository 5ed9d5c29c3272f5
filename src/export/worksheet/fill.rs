//! Puts the marks in a worksheet.

use std::collections::HashSet;

use super::comments::WrittenComments;
use super::edits::{EditFinder, RowEdit, list_kept_grade};
use super::feedback::FeedbackPages;
use super::join::Claim;
use super::numbers::scale;
use super::table::{Row, Worksheet};
use super::written::Written;
use crate::export::adjustments::same_student;
use crate::export::notices::NameLists;
use crate::export::{lookup, spreadsheet};
use crate::report::intake::Platform;
use crate::report::{Report, Results};

// What the teacher is told about some students.
const NO_SUBMISSION: &str = "on the worksheet without a submission, left as they were";
const SEVERAL_SUBMISSIONS: &str = "with several submissions, left as they were (in adjustments.toml, put the \
    stray ids in `remove`; or keep the platform's id, and give it the other work as its `file`)";
const NO_MARK: &str = "without a mark, left as they were";
const BY_HAND: &str = "have a grade that tme did not write, left as they were (--overwrite replaces it)";
const BY_NAME: &str = "joined by name alone";
const ZERO: &str = "zeros, to check after the upload, since Moodle may not store them";
const REPLACED: &str = "had another grade, now replaced";
const NO_PAGE: &str = "get no page in feedback.zip, since Moodle needs their team's number";
const OTHER_NAME: &str = "have another name in the submissions, so left as they were and without a page";
const OTHER_NAME_ADVICE: &str = "where both names are one student's, paste these lines in adjustments.toml (only \
    `also`, if the entry is there) and grade again:";
const TYPED_REPLACED: &str = "grades typed in worksheet.csv, now replaced";
const EXCUSED: &str = "excused, left as they were";
const NO_ROW: &str = "graded, but not on the worksheet";

const MOODLE_ADVICE: &str = "when you upload worksheet.csv, tick \"Allow updating records that have been \
    modified more recently in Moodle than in the spreadsheet\": without it Moodle skips a regrade, and any \
    French row that has a record";

const TEAM_ADVICE: &str = "feedback.zip has an entry for each team, which needs Moodle 4.1.5, 4.2.2 or later. Do not \
    upload it to 4.1.0 to 4.1.4, 4.2.0 or 4.2.1: they take a team's number for a participant's, so a page can reach \
    a stranger";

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
    comments: &'w mut WrittenComments,
    overwrites: bool,
    /// Whether the zip came with a folder for each member of a team, as up to Moodle 4.0.
    has_member_folders: bool,
    lists: NameLists,
    /// For each row whose number goes with another name, the decision that says they are one student.
    remedies: Vec<String>,
    feedback: FeedbackPages<'a>,
}

impl Worksheet {
    /// Changes only the grade and the comment, and only where one submission has a mark. A grade that tme
    /// did not write stays, unless `overwrites` is set. So does what the teacher typed in `earlier`, the
    /// worksheet that was last filled in.
    pub fn fill<'a>(
        &'a self,
        results: &'a Results,
        earlier: Option<&Worksheet>,
        written: &mut Written,
        comments: &mut WrittenComments,
        overwrites: bool,
    ) -> Filled<'a> {
        let mut lists = NameLists::default();
        let edits = match earlier {
            Some(earlier) => {
                EditFinder { earlier, download: self, written, comments, lists: &mut lists }.find()
            }
            None => vec![RowEdit::default(); self.rows.len()],
        };
        written.start(self);
        let claims_by_row = self.join(&results.submissions);
        let mut filler = Filler {
            worksheet: self,
            written,
            comments,
            overwrites,
            has_member_folders: self.has_member_folders(&claims_by_row),
            lists,
            remedies: Vec::new(),
            feedback: FeedbackPages::default(),
        };
        let table = filler.fill_table(results, &claims_by_row, &edits);

        let mut notices = self.warnings.clone();
        if let Some(warning) = &self.encoding_warning {
            notices.push(warning.clone());
        }
        notices.extend(filler.lists.notices());
        if !filler.remedies.is_empty() {
            notices.push(format!("{OTHER_NAME_ADVICE}\n{}", filler.remedies.join("\n")));
        }
        notices.extend(self.advice(&claims_by_row));
        let worksheet = spreadsheet::write_for_upload(&table, self.platform);
        Filled { worksheet, notices, feedback: filler.feedback }
    }

    fn advice(&self, claims_by_row: &[Vec<Claim<'_>>]) -> Vec<String> {
        let mut advice = Vec::new();
        if self.takes_feedback() {
            advice.push(MOODLE_ADVICE.to_owned());
        }
        if has_team_numbers(claims_by_row) {
            advice.push(TEAM_ADVICE.to_owned());
        }
        advice
    }

    /// Only work that came in the zip tells. A later Moodle would read a participant's number as a team's.
    fn has_member_folders(&self, claims_by_row: &[Vec<Claim<'_>>]) -> bool {
        let has_teams = self.rows.iter().any(|row| row.group.is_some());
        let has_own_folder = claims_by_row.iter().flatten().any(is_from_own_folder);
        has_teams && has_own_folder && !has_team_numbers(claims_by_row)
    }
}

/// The report of a row's one submission, if it has a mark.
fn marked_report<'a>(claims: &[Claim<'a>]) -> Option<&'a Report> {
    match claims {
        [claim] if claim.report.score.is_some() => Some(claim.report),
        _ => None,
    }
}

fn has_team_numbers(claims_by_row: &[Vec<Claim<'_>>]) -> bool {
    claims_by_row.iter().flatten().any(|claim| claim.team.is_some())
}

fn is_from_own_folder(claim: &Claim<'_>) -> bool {
    let was_handed_in = lookup::work_of(claim.report).is_none() && !claim.report.is_of_absent_student();
    was_handed_in && !claim.is_by_name && !claim.is_by_team
}

impl<'a> Filler<'a, '_> {
    fn fill_table(
        &mut self,
        results: &Results,
        claims_by_row: &[Vec<Claim<'a>>],
        edits: &[RowEdit],
    ) -> Vec<Vec<String>> {
        let worksheet = self.worksheet;
        let clashes = worksheet.clashes(&results.submissions);
        let mut table = worksheet.head.clone();
        for (position, row) in worksheet.rows.iter().enumerate() {
            let claims = &claims_by_row[position];
            let edit = self.without_overwritten_grade(row, claims, &edits[position]);
            let mut cells = match clashes.get(&position) {
                Some(report) if claims.is_empty() => self.leave_clashing_row(row, report),
                _ => self.fill_row(row, claims, &edit),
            };
            self.written.add_unedited(worksheet, row, &cells);
            self.apply_edit(row, claims, &edit, &mut cells);
            table.push(cells);
        }
        self.list_submissions_without_row(results, claims_by_row);
        table
    }

    /// `--overwrite` replaces a typed grade only where there is a mark to put in its place.
    fn without_overwritten_grade(&mut self, row: &Row, claims: &[Claim<'_>], edit: &RowEdit) -> RowEdit {
        if self.overwrites
            && marked_report(claims).is_some()
            && let Some(grade) = &edit.grade
        {
            self.lists.add(TYPED_REPLACED, format!("{} ({}: {grade})", row.name, row.number));
            return RowEdit { grade: None, comment: edit.comment.clone() };
        }
        edit.clone()
    }

    fn apply_edit(&mut self, row: &Row, claims: &[Claim<'_>], edit: &RowEdit, cells: &mut [String]) {
        if let Some(grade) = &edit.grade {
            cells[self.worksheet.grade_column] = grade.clone();
            list_kept_grade(&mut self.lists, row, grade);
        }
        let Some(column) = self.worksheet.comment_column else { return };
        let is_left_alone = self.written.is_by_hand(self.worksheet, row) && !self.overwrites;
        if let Some(comment) = &edit.comment {
            cells[column] = comment.clone();
        }
        let is_edited = edit.grade.is_some() || edit.comment.is_some();
        if is_edited
            && !is_left_alone
            && let Some(report) = marked_report(claims)
        {
            cells[column] = self.comments.update(row, &cells[column], report);
        }
    }

    /// Gives the cells that `row` should now have, before the `edit` is applied.
    fn fill_row(&mut self, row: &'a Row, claims: &[Claim<'a>], edit: &RowEdit) -> Vec<String> {
        if self.worksheet.excuses(row) {
            self.remark(EXCUSED, row);
            return row.cells.clone();
        }
        let [claim] = claims else {
            self.list_row_without_one_claim(row, claims, edit);
            return row.cells.clone();
        };
        let is_by_hand = self.written.is_by_hand(self.worksheet, row);
        // A page that says "no mark" would contradict a grade given by hand.
        let page_would_contradict = (is_by_hand || edit.grade.is_some()) && claim.shared.score.is_none();
        if self.worksheet.takes_feedback() && !page_would_contradict {
            self.add_page(row, claim);
        }
        if edit.grade.is_some() {
            return row.cells.clone();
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

    fn list_row_without_one_claim(&mut self, row: &Row, claims: &[Claim<'_>], edit: &RowEdit) {
        if !claims.is_empty() {
            let ids: Vec<String> = claims.iter().map(|claim| format!("`{}`", claim.report.id)).collect();
            self.lists
                .add(SEVERAL_SUBMISSIONS, format!("{} ({}: {})", row.name, row.number, ids.join(" and ")));
        } else if edit.grade.is_none() {
            self.remark(NO_SUBMISSION, row);
        }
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
            cells[column] = self.comments.update(row, &cells[column], claim.report);
        }
        cells
    }

    fn leave_clashing_row(&mut self, row: &Row, report: &Report) -> Vec<String> {
        self.lists.add(OTHER_NAME, format!("{} ({}, sent as {})", row.name, row.number, report.id));
        self.remedies.push(same_student(report, &row.id()));
        row.cells.clone()
    }

    fn add_page(&mut self, row: &'a Row, claim: &Claim<'a>) {
        if row.group.is_none() || self.has_member_folders {
            self.feedback.add(row.number, &row.name, claim.report);
        } else if let Some(team_name) = &row.group
            && let Some(team_number) = claim.team
        {
            self.feedback.add(team_number, team_name, claim.shared);
        } else {
            self.remark(NO_PAGE, row);
        }
    }

    fn list_submissions_without_row(&mut self, results: &Results, claims_by_row: &[Vec<Claim<'_>>]) {
        let claims = claims_by_row.iter().flatten();
        let with_row: HashSet<&String> =
            claims.flat_map(|claim| [&claim.report.id, &claim.shared.id]).collect();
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
