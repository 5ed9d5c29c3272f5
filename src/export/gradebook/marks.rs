//! Reads the marks of one sheet from its folder of results.
//!
//! The worksheet, if the folder has one, names the members of each team and holds the grades given by hand.

use std::collections::BTreeSet;
use std::path::Path;

use crate::error::Result;
use crate::export::notices::NameLists;
use crate::export::worksheet::{self, ANONYMOUS, Claim, Row, Worksheet, Written};
use crate::report::intake::{Platform, Sender};
use crate::report::{Report, Results};
use crate::sheet::Points;

const NO_MARK: &str = "without a mark";
const BY_HAND: &str = "given by hand in the worksheet, and taken from there";
const SEVERAL_SUBMISSIONS: &str = "ambiguous, with several submissions, so left empty";

/// One student's mark for one sheet.
pub struct SheetMark {
    /// The sheet's column among those of the term, from 0.
    pub column: usize,
    /// Tells this mark from every other, as in `Ada Lovelace_456 in pcf`.
    pub origin: String,
    /// The student's name, which is empty when marking was anonymous.
    pub name: String,
    pub account: Option<Account>,
    pub score: Option<Points>,
}

/// What identifies a student all term. Moodle's number does not, since it changes with each assignment.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Account {
    Email(String),
    CanvasUser(u64),
}

pub struct SheetReader<'a> {
    pub column: usize,
    pub title: &'a str,
    pub lists: &'a mut NameLists,
}

impl SheetReader<'_> {
    /// A mark for each row of the worksheet, then one for each submission that is not on it.
    pub fn read(&mut self, folder: &Path, results: &Results) -> Result<Vec<SheetMark>> {
        let mut marks = Vec::new();
        let mut on_worksheet = BTreeSet::new();
        let written = Written::read(folder)?;
        let path = folder.join(worksheet::NAME);
        if path.exists() {
            let worksheet = Worksheet::read(&path, written.column(), &results.sheet)?;
            let out_of = results.submissions.first().map_or(Points::ZERO, |report| report.max_score);
            let claims_by_row = worksheet.join(&results.submissions);
            for (row, claims) in worksheet.rows.iter().zip(claims_by_row) {
                on_worksheet.extend(claims.iter().map(|claim| &claim.report.id));
                let score = match row.grade {
                    Some(grade) if written.is_by_hand(&worksheet, row) => {
                        self.remark(BY_HAND, &row.name);
                        let share = grade / row.maximum;
                        Some(Points::rounded(share * out_of.as_f64()))
                    }
                    _ => self.claimed_score(row, &claims),
                };
                marks.push(self.mark_of_row(worksheet.platform, row, score));
            }
        }
        for report in &results.submissions {
            if !on_worksheet.contains(&report.id) {
                marks.push(self.mark_of_submission(report));
            }
        }
        Ok(marks)
    }

    /// The score of the one submission that belongs on `row`.
    fn claimed_score(&mut self, row: &Row, claims: &[Claim<'_>]) -> Option<Points> {
        if claims.len() > 1 {
            self.remark(SEVERAL_SUBMISSIONS, &row.name);
            return None;
        }
        let score = claims.first()?.report.score;
        if score.is_none() {
            self.remark(NO_MARK, &row.name);
        }
        score
    }

    fn mark_of_row(&self, platform: Platform, row: &Row, score: Option<Points>) -> SheetMark {
        let account = match platform {
            Platform::Canvas => Some(Account::CanvasUser(row.number)),
            _ => row.email.clone().map(Account::Email),
        };
        let name = if row.is_anonymous { String::new() } else { row.name.clone() };
        let id = format!("{}_{}", row.name, row.number);
        SheetMark { column: self.column, origin: self.in_sheet(&id), name, account, score }
    }

    fn mark_of_submission(&mut self, report: &Report) -> SheetMark {
        if report.score.is_none() {
            self.remark(NO_MARK, &report.id);
        }
        let name = match &report.sender {
            Some(sender) if is_anonymous(sender) => String::new(),
            Some(sender) => sender.name.clone(),
            None => report.id.clone(),
        };
        let account = match &report.sender {
            Some(sender) if sender.platform == Platform::Canvas => sender.number.map(Account::CanvasUser),
            _ => None,
        };
        SheetMark {
            column: self.column,
            origin: self.in_sheet(&report.id),
            name,
            account,
            score: report.score,
        }
    }

    fn remark(&mut self, remark: &'static str, student: &str) {
        self.lists.add(remark, self.in_sheet(student));
    }

    fn in_sheet(&self, student: &str) -> String {
        format!("{student} in {}", self.title)
    }
}

fn is_anonymous(sender: &Sender) -> bool {
    sender.platform == Platform::Moodle && sender.name == ANONYMOUS
}
