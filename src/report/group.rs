//! The report of one group of cases.

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::failure::Failure;
use crate::judge::Verdict;
use crate::sheet::Points;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct GroupReport {
    pub name: String,
    pub score: Points,
    pub max_score: Points,
    /// For a group of lints alone, what it gets once another group has earned something.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lint_score: Option<Points>,
    /// Whether it counts for nobody. Its own points are still those that it had.
    #[serde(default, skip_serializing_if = "is_default")]
    pub dropped: bool,
    /// Whether it earns a share of its points for each written case that passes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub partial: bool,
    /// How many written cases it has, and how many of them passed.
    pub cases: usize,
    pub passed: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub generated: Generated,
    /// This field and those below it are filled only when the group fails.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hint: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub blamed_rules: Vec<String>,
    /// The public cases that failed, smallest first; if there is none, a generated one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub failures: Vec<Failure>,
    /// The hidden cases that failed, by their rank among the group's hidden cases.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hidden_failures: Vec<usize>,
    /// The hidden cases that were not run, after an earlier case ran into a limit.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hidden_skipped: Vec<usize>,
}

/// The counts of a group's generated cases.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Generated {
    pub cases: usize,
    /// A group may pass in spite of these, if they fail on a rule that has already cost points.
    pub failed: usize,
    /// How many were not run, after an earlier case ran into a limit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub skipped: usize,
}

impl GroupReport {
    pub fn passes(&self) -> bool {
        self.passed == self.cases && self.failures.is_empty()
    }

    /// In a handout, a group neither passes nor fails when all that is left of it is checked at grading.
    pub fn fails(&self) -> bool {
        let awaits_grading = !self.failures.is_empty() && self.unchecked() == self.failures.len();
        !self.passes() && !awaits_grading
    }

    pub fn fails_only_on_todo(&self) -> bool {
        !self.failures.is_empty() && self.failures.iter().all(|failure| failure.verdict.is_not_started())
    }

    /// Whether a case that is shown was stopped by code that a repair took out.
    pub fn reaches_a_cut(&self) -> bool {
        self.failures.iter().any(|failure| failure.verdict.is_cut())
    }

    pub(super) fn has_forbidden_code(&self) -> bool {
        self.failures.iter().any(|failure| matches!(failure.verdict, Verdict::Forbidden { .. }))
    }

    /// How many written cases were not run, after an earlier one ran into a limit.
    pub fn skipped(&self) -> usize {
        self.public_skipped() + self.hidden_skipped.len()
    }

    pub(super) fn public_skipped(&self) -> usize {
        self.failures.iter().filter(|failure| failure.verdict == Verdict::Skipped).count()
    }

    /// How many cases a handout leaves to grading.
    pub(super) fn unchecked(&self) -> usize {
        self.failures.iter().filter(|failure| failure.verdict.is_unchecked()).count()
    }

    /// Whether it is a group of lints alone that only waits for another to earn something.
    pub(super) fn is_waiting(&self) -> bool {
        !self.failures.is_empty()
            && self.failures.iter().all(|failure| failure.verdict == Verdict::NotCountedYet)
    }

    pub(super) fn has_cases(&self) -> bool {
        self.cases > 0 || self.generated.cases > 0
    }

    /// Generated cases are looked at only in a group that has no written case.
    pub(super) fn not_started(&self) -> bool {
        let passes_none =
            if self.cases > 0 { self.passed == 0 } else { self.generated.failed == self.generated.cases };
        passes_none && self.fails_only_on_todo()
    }
}
