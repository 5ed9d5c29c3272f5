//! The report of one submission.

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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub add: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub set: Option<Points>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub reason: String,
    /// The id of the partner whose work this is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub work_of: Option<String>,
    /// The row that this student would have had without the partner's work.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub own: Option<Box<Report>>,
}

impl Report {
    /// The first question on which there is still work to do.
    pub fn unfinished(&self) -> Option<&QuestionReport> {
        self.questions.iter().find(|question| question.is_unfinished())
    }
}
