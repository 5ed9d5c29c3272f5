//! Whom each `[student.<id>]` is about: a submission, or someone on the worksheet.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::adjustments::Adjustments;
use super::worksheet::{Claim, Worksheet};
use crate::report::Report;
use crate::report::intake::{Platform, Sender};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Subject {
    /// The row with this id. The entry may spell it as the worksheet does.
    Row { id: String },
    /// One member of the team whose submission has the id `team`.
    Member { team: String, student: Sender },
    /// A student who handed in nothing.
    Absent { student: Sender },
}

impl Subject {
    /// The id of the row that shows the decision of `entry`.
    pub fn row_id<'a>(&'a self, entry: &'a str) -> &'a str {
        match self {
            Subject::Row { id } => id,
            Subject::Member { .. } | Subject::Absent { .. } => entry,
        }
    }
}

/// By the id of the entry.
pub type Subjects = BTreeMap<String, Subject>;

/// An entry that could be about several submissions is left out. `earlier` serves where there is no worksheet.
pub fn find(
    adjustments: &Adjustments,
    rows: &[Report],
    worksheet: Option<&Worksheet>,
    earlier: &Subjects,
) -> Subjects {
    let claims_by_row = worksheet.map(|worksheet| worksheet.join(rows)).unwrap_or_default();
    let mut subjects = Subjects::new();
    for entry in adjustments.decisions.student.keys() {
        let id = entry.get_ref();
        let has_row = adjustments.is_partner(entry) || rows.iter().any(|row| row.id == *id);
        let subject = if has_row {
            Some(Subject::Row { id: id.clone() })
        } else if let Some(worksheet) = worksheet
            && let Some(position) = worksheet.position_of(id)
        {
            of_student(worksheet.sender_at(position), &claims_by_row[position], adjustments)
        } else {
            earlier.get(id).map(|subject| brought_up_to_date(subject, rows))
        };
        if let Some(subject) = subject {
            subjects.insert(id.clone(), subject);
        }
    }
    subjects
}

fn of_student(student: Sender, claims: &[Claim<'_>], adjustments: &Adjustments) -> Option<Subject> {
    let counted: Vec<_> = claims.iter().filter(|claim| !adjustments.removes(&claim.report.id)).collect();
    match counted[..] {
        [] => Some(Subject::Absent { student }),
        [claim] if claim.is_by_team => Some(Subject::Member { team: claim.report.id.clone(), student }),
        [claim] => Some(Subject::Row { id: claim.report.id.clone() }),
        _ => None,
    }
}

/// A student who had nothing may have handed in since, under the platform's spelling of their name.
fn brought_up_to_date(subject: &Subject, rows: &[Report]) -> Subject {
    let Subject::Absent { student } = subject else { return subject.clone() };
    for row in rows {
        if row.sender.as_ref().is_some_and(|sender| student.is_same_account(sender)) {
            return Subject::Row { id: row.id.clone() };
        }
    }
    subject.clone()
}

impl Sender {
    /// Canvas's ids are those of users. One of Moodle's numbers may be a team's.
    fn is_same_account(&self, other: &Sender) -> bool {
        self.platform == Platform::Canvas && other.platform == Platform::Canvas && self.number == other.number
    }
}
