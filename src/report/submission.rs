//! The report of one submission.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::finding::Finding;
use super::intake::{Note, Sender};
use super::problem::{Problem, Status};
use super::question::QuestionReport;
use crate::sheet::Points;

/// All that is known of one submission.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Report {
    pub id: String,
    /// The root of its crate, within the submission.
    #[serde(default, skip_serializing_if = "is_default")]
    pub file: String,
    pub status: Status,
    /// The mark given. `None` for work that was not read, or after a fault of the grader: neither is a zero.
    pub score: Option<Points>,
    /// The mark before the instructor's `add` or `set`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub earned: Option<Points>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub adjustment: Option<Adjustment>,
    pub max_score: Points,
    pub questions: Vec<QuestionReport>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub findings: Vec<Finding>,
    /// The functions that have unread calls, and whose cases all pass.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub agrees_on: Vec<String>,
    pub blamed_rules: Vec<String>,
    pub mistakes: Vec<String>,
    /// The title of each of `mistakes` that has one, by its name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub mistake_titles: BTreeMap<String, String>,
    /// One for each of `mistakes`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub explanations: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem: Option<Problem>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sender: Option<Sender>,
    /// A digest of the cases, points and limits that it was graded with.
    pub cases: String,
    /// Whether it was graded in the sandbox.
    pub sandbox: bool,
}

/// What the instructor decided for one submission.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Adjustment {
    /// What was decided for this row itself.
    #[serde(flatten)]
    pub change: Change,
    /// What was decided for the whole class.
    #[serde(default, skip_serializing_if = "Change::is_empty")]
    pub everyone: Change,
    /// On a member's row, what was decided for the whole team.
    #[serde(default, skip_serializing_if = "Change::is_empty")]
    pub team: Change,
    /// Whether the row is that of one member of the team `work_of`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_member: bool,
    /// Whether the student handed in nothing.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_absent: bool,
    /// The id of the partner or the team whose work this is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub work_of: Option<String>,
    /// The row that this student would have had without the partner's work.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub own: Option<Box<Report>>,
}

/// One change to a mark, and why it was made.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Change {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub add: Option<f64>,
    /// A share of the mark to add: -10 takes off a tenth.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub percent: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub set: Option<Points>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub reason: String,
}

impl Change {
    pub fn is_empty(&self) -> bool {
        is_default(self)
    }
}

impl Report {
    /// What people read for each of `mistakes`: its title, or else its name.
    pub fn shown_mistakes(&self) -> Vec<&str> {
        self.mistakes.iter().map(|name| self.mistake_titles.get(name).unwrap_or(name).as_str()).collect()
    }

    /// The first question on which there is still work to do.
    pub fn unfinished(&self) -> Option<&QuestionReport> {
        self.questions.iter().find(|question| question.is_unfinished())
    }
}
