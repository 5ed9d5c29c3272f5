//! Reads the marks of one sheet from its folder of results.
//!
//! The worksheet, if the folder has one, names the members of each team and holds the grades given by hand.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;

use crate::error::Result;
use crate::export::notices::NameLists;
use crate::export::worksheet::{self, ANONYMOUS, Claim, Row, Worksheet, Written};
use crate::report::intake::{Platform, Sender};
use crate::report::{Report, Results};
use crate::sheet::Points;

const EXCUSED: &str = "excused in the worksheet, so without a mark";
const NO_MARK: &str = "without a mark";
const BY_HAND: &str = "given by hand in the worksheet, and taken from there";
const SEVERAL_SUBMISSIONS: &str = "ambiguous, with several submissions, so left empty";
const OTHER_NAME: &str = "not counted, since the worksheet gives their number to another name (`tme grade` \
    with --worksheet prints the lines that join them)";

/// One student's mark for one sheet.
pub struct SheetMark {
    /// The sheet's column among those of the term, from 0.
    pub column: usize,
    /// Tells this mark from every other, as in `Ada Lovelace_456 in pcf`.
    pub origin: String,
    /// The student's name, which is empty when marking was anonymous.
    pub name: String,
    /// The id of the submission, or of the worksheet's row.
    pub id: String,
    /// Whether no platform gave the name, so that it is only that of a file or a folder.
    pub is_named_by_file: bool,
    pub account: Option<Account>,
    pub cell: MarkCell,
}

/// What the gradebook shows for one student and one sheet.
#[derive(Clone, Copy)]
pub enum MarkCell {
    Empty,
    Excused,
    Marked { score: Points, maximum: Points },
}

impl MarkCell {
    fn of(report: &Report) -> MarkCell {
        match report.score {
            Some(score) => MarkCell::Marked { score, maximum: report.max_score },
            None => MarkCell::Empty,
        }
    }
}

/// What identifies a student all term. Moodle's number does not, since it changes with each assignment.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Account {
    Email(String),
    CanvasUser(u64),
}

impl fmt::Display for Account {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Account::Email(address) => write!(formatter, "{address}"),
            Account::CanvasUser(number) => write!(formatter, "{number}"),
        }
    }
}

pub struct SheetReader<'a> {
    pub column: usize,
    pub title: &'a str,
    pub maximum: Points,
    pub lists: &'a mut NameLists,
}

impl SheetReader<'_> {
    /// A mark for each row of the worksheet, then one for each submission that is not on it.
    pub fn read(&mut self, folder: &Path, results: &Results) -> Result<Vec<SheetMark>> {
        let written = Written::read(folder)?;
        let path = folder.join(worksheet::NAME);
        if !path.exists() {
            return Ok(results.submissions.iter().map(|report| self.mark_of_submission(report)).collect());
        }
        let worksheet = Worksheet::read(&path, written.column(), &results.sheet)?;
        let mut marks = Vec::new();
        let mut claimed = BTreeSet::new();
        let claims_by_row = worksheet.join(&results.submissions);
        for (row, claims) in worksheet.rows.iter().zip(claims_by_row) {
            for claim in &claims {
                claimed.insert(&claim.report.id);
                claimed.insert(&claim.shared.id);
            }
            let cell = match self.cell_by_hand(&worksheet, row, &written) {
                Some(cell) => cell,
                None => self.claimed_cell(row, &claims),
            };
            marks.push(self.mark_of_row(worksheet.platform, row, cell));
        }
        let clashes: BTreeMap<usize, &Report> = worksheet.clashes(&results.submissions).into_iter().collect();
        for (position, report) in clashes {
            let is_withheld = claimed.insert(&report.id);
            if is_withheld {
                self.remark(OTHER_NAME, &format!("{} ({})", report.id, worksheet.rows[position].name));
            }
        }
        for report in &results.submissions {
            if !claimed.contains(&report.id) {
                marks.push(self.mark_of_submission(report));
            }
        }
        Ok(marks)
    }

    /// What the instructor has put on `row`, if anything.
    fn cell_by_hand(&mut self, worksheet: &Worksheet, row: &Row, written: &Written) -> Option<MarkCell> {
        if worksheet.excuses(row) {
            self.remark(EXCUSED, &row.name);
            return Some(MarkCell::Excused);
        }
        let grade = row.grade?;
        if !written.is_by_hand(worksheet, row) && written.typed_grade(worksheet, row).is_none() {
            return None;
        }
        self.remark(BY_HAND, &row.name);
        let share = grade / row.maximum;
        let score = Points::rounded(share * self.maximum.as_f64());
        Some(MarkCell::Marked { score, maximum: self.maximum })
    }

    /// The mark of the one submission that belongs on `row`.
    fn claimed_cell(&mut self, row: &Row, claims: &[Claim<'_>]) -> MarkCell {
        if claims.len() > 1 {
            self.remark(SEVERAL_SUBMISSIONS, &row.name);
            return MarkCell::Empty;
        }
        let Some(claim) = claims.first() else { return MarkCell::Empty };
        if claim.report.score.is_none() {
            self.remark(NO_MARK, &row.name);
        }
        MarkCell::of(claim.report)
    }

    fn mark_of_row(&self, platform: Platform, row: &Row, cell: MarkCell) -> SheetMark {
        let account = match platform {
            Platform::Canvas => Some(Account::CanvasUser(row.number)),
            _ => row.email.clone().map(Account::Email),
        };
        let name = if row.is_anonymous { String::new() } else { row.name.clone() };
        let id = format!("{}_{}", row.name, row.number);
        SheetMark {
            column: self.column,
            origin: self.in_sheet(&id),
            name,
            id,
            is_named_by_file: false,
            account,
            cell,
        }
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
            id: report.id.clone(),
            is_named_by_file: report.sender.is_none(),
            cell: MarkCell::of(report),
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
