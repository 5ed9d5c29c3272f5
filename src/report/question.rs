//! The report of one question.

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::group::GroupReport;
use crate::sheet::Points;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct QuestionReport {
    pub id: String,
    pub title: String,
    pub score: Option<Points>,
    pub max_score: Points,
    #[serde(default, skip_serializing_if = "is_default")]
    pub optional: bool,
    /// Empty when nothing ran.
    pub groups: Vec<GroupReport>,
}

impl QuestionReport {
    /// How many written cases passed, out of how many.
    pub fn tally(&self) -> (usize, usize) {
        let passed = self.groups.iter().map(|group| group.passed).sum();
        let cases = self.groups.iter().map(|group| group.cases).sum();
        (passed, cases)
    }

    /// How many cases a handout leaves to grading.
    pub fn unchecked(&self) -> usize {
        self.groups.iter().map(GroupReport::unchecked).sum()
    }

    /// The points of the groups that only wait for those cases.
    pub(super) fn points_left_to_grading(&self) -> Points {
        if self.optional {
            return Points::ZERO;
        }
        let waiting = self.groups.iter().filter(|group| group.unchecked() > 0 && !group.fails());
        waiting.map(|group| group.max_score.less(group.score)).sum()
    }

    /// How many cases were not run, after an earlier one ran into a limit.
    pub fn skipped(&self) -> usize {
        self.groups.iter().map(GroupReport::skipped).sum()
    }

    /// No case passes, and every failure that can be seen is a `todo!()`.
    pub fn not_started(&self) -> bool {
        let with_cases: Vec<&GroupReport> =
            self.groups.iter().filter(|group| group.has_cases() && !group.is_waiting()).collect();
        !with_cases.is_empty() && with_cases.iter().all(|group| group.not_started())
    }

    /// Whether a group fails. A `todo!()` that is left in an optional question does not count.
    pub(super) fn is_unfinished(&self) -> bool {
        self.groups.iter().any(|group| group.fails() && !self.leaves_out(group))
    }

    /// Whether `group` is optional work that the student chose not to do.
    pub(super) fn leaves_out(&self, group: &GroupReport) -> bool {
        self.optional && group.fails_only_on_todo()
    }

    /// The groups that fail, apart from those that count for nobody.
    pub(super) fn failed_groups(&self) -> impl Iterator<Item = &GroupReport> {
        self.groups.iter().filter(|group| group.fails() && !group.dropped)
    }
}
