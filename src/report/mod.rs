//! The report: one value, of which every output is a view.
//!
//! It holds no sentence of the tool's, no time, no absolute path and nothing of a hidden case, so it is the same on every
//! run and any part of it may be shown. `results.json` is this value: keys may be added, with a
//! default, but never removed or renamed.

mod assemble;
pub mod diff;
pub mod faults;
pub mod github;
#[cfg(feature = "instructor")]
pub mod graded;
pub mod intake;
pub mod junit;
pub mod layout;
pub mod table;
pub mod text;
mod translate;
pub mod wording;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::judge::Verdict;
use crate::rust::Repair;
use crate::sheet::translation::Translations;
use crate::sheet::{Points, Sheet};
use intake::{Cause, Note, Sender};

/// The version of `results.json`.
pub const FORMAT: u32 = 1;

/// The reports of a class, sorted by id.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    pub sheet: String,
    pub title: String,
    /// The digest of the latest run. A row kept from an earlier one may have another.
    pub cases: String,
    /// Whether every submission was graded in the sandbox.
    pub sandbox: bool,
    /// The text of each rule, by name.
    pub rules: BTreeMap<String, String>,
    /// Of the sheet's texts that appear here.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub translations: Translations,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    pub submissions: Vec<Report>,
    /// The rows that the instructor has taken out. They come back if that decision goes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub removed: Vec<Report>,
}

/// Which share of a class some results are.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Shard {
    /// From 1.
    pub index: u32,
    pub count: u32,
    /// A digest of all the class's ids.
    pub class: String,
}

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
    /// The row that this student would have had without that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub own: Option<Box<Report>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Graded,
    PartlyBuilt,
    BuildFailed,
    Empty,
    Refused,
    GraderError,
}

/// What kept a submission, or part of it, from running.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Problem {
    DoesNotCompile {
        errors: String,
        /// The file and the line of the first.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        at: Option<(String, u32)>,
    },
    PartlyBuilt {
        errors: String,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        repairs: Vec<Repair>,
        /// Already taken off the score.
        #[serde(default, skip_serializing_if = "is_default")]
        penalty: Points,
    },
    NoSolution {
        trait_name: String,
    },
    DoesNotLink,
    CompilerLimit,
    GraderError {
        message: String,
    },
    #[serde(untagged)]
    Intake(Cause),
}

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

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct GroupReport {
    pub name: String,
    pub score: Points,
    pub max_score: Points,
    /// Whether it counts for nobody. Its own points are still those that it had.
    #[serde(default, skip_serializing_if = "is_default")]
    pub dropped: bool,
    /// How many written cases it has, and how many of them passed.
    pub cases: usize,
    pub passed: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub generated: Generated,
    /// Only where the group fails, like what follows.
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
    /// Those that were not run, after an earlier case ran into a limit.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hidden_skipped: Vec<usize>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Failure {
    /// `None` for a generated case.
    pub case: Option<String>,
    /// In concrete syntax, where the sheet has one.
    pub call: String,
    pub expected: Expected,
    pub verdict: Verdict,
    #[serde(default, skip_serializing_if = "is_default")]
    pub prints: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blame: Option<Blame>,
    /// What a checker wants, if the sheet says.
    #[serde(default, skip_serializing_if = "is_default")]
    pub behaviour: String,
    /// The student's line that led to a panic or a `todo!()`, and on request those that called it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lines: Vec<Line>,
}

/// One line of a submission.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub file: String,
    pub number: u32,
    pub text: String,
}

/// In a group that passes, those that failed did so on a rule that has already cost points.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Generated {
    pub cases: usize,
    pub failed: usize,
    /// How many were not run, after an earlier case ran into a limit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub skipped: usize,
}

/// The inference at which a failure starts: right premises, wrong conclusion.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Blame {
    pub rule: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: BlameKind,
    /// The rule's text, or the check that is missing.
    pub statement: String,
    /// The later rules without which it never fails, and the text of each.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub partners: BTreeMap<String, String>,
    pub premises: Vec<Premise>,
    pub call: String,
    pub expected: Expected,
    pub verdict: Verdict,
}

/// What the blamed step should have done.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BlameKind {
    #[default]
    ApplyRule,
    /// Give the error of a premise.
    PassError,
    /// Give an error of its own.
    Check,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Premise {
    pub call: String,
    pub answer: Expected,
}

/// What a call should answer.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Expected {
    /// Whatever the sheet's checker accepts. The name is how format 1 spells it; no view prints that.
    #[serde(rename = "any answer that behaves as it should")]
    Checked,
    #[serde(untagged)]
    Answer(String),
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Results {
    pub fn new(sheet: &Sheet, submissions: Vec<Report>) -> Results {
        Results {
            format: FORMAT,
            sheet: sheet.name.clone(),
            title: sheet.title.clone(),
            cases: sheet.digest.clone(),
            sandbox: true,
            rules: sheet.rules.clone(),
            translations: sheet.translations.clone(),
            shard: None,
            submissions: Vec::new(),
            removed: Vec::new(),
        }
        .with(submissions)
    }

    /// The same sheet, with other rows.
    pub fn with(&self, submissions: Vec<Report>) -> Results {
        let mut results = Results {
            format: FORMAT,
            sheet: self.sheet.clone(),
            title: self.title.clone(),
            cases: self.cases.clone(),
            sandbox: submissions.iter().all(|report| report.sandbox),
            rules: self.rules.clone(),
            translations: Translations::new(),
            shard: None,
            submissions,
            removed: Vec::new(),
        };
        results.take_translations(&self.translations);
        results
    }
}

impl Report {
    /// The first question with a failure. Leaving an optional one untouched is none.
    pub fn unfinished(&self) -> Option<&QuestionReport> {
        let fails = |question: &QuestionReport, group: &GroupReport| {
            group.fails() && !(question.optional && group.fails_only_on_todo())
        };
        self.questions.iter().find(|question| question.groups.iter().any(|group| fails(question, group)))
    }
}

impl Problem {
    /// Whether there may be work that nobody has looked at.
    pub fn leaves_no_mark(&self) -> bool {
        match self {
            Problem::GraderError { .. } => true,
            Problem::Intake(Cause::NoSource { files }) => !files.is_empty(),
            Problem::Intake(cause) => {
                !matches!(cause, Cause::BlankSource { .. } | Cause::OutsideCrates { .. })
            }
            _ => false,
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Problem::DoesNotCompile { .. }
            | Problem::NoSolution { .. }
            | Problem::DoesNotLink
            | Problem::CompilerLimit => Status::BuildFailed,
            Problem::PartlyBuilt { .. } => Status::PartlyBuilt,
            Problem::Intake(cause) => cause.status(),
            Problem::GraderError { .. } => Status::GraderError,
        }
    }
}

impl QuestionReport {
    /// How many cases passed, out of how many.
    pub fn tally(&self) -> (usize, usize) {
        let sum = |count: fn(&GroupReport) -> usize| self.groups.iter().map(count).sum();
        (sum(|group| group.passed), sum(|group| group.cases))
    }

    /// How many cases a handout leaves to grading.
    pub fn unchecked(&self) -> usize {
        self.groups.iter().map(GroupReport::unchecked).sum()
    }

    /// How many cases were not run, after an earlier one ran into a limit.
    pub fn skipped(&self) -> usize {
        self.groups.iter().map(GroupReport::skipped).sum()
    }

    /// No case passes, and every failure that can be seen is a `todo!()`.
    pub fn not_started(&self) -> bool {
        let passes_none = |group: &GroupReport| {
            group.passed == 0 && (group.cases > 0 || group.generated.failed == group.generated.cases)
        };
        let mut ran = self.groups.iter().filter(|group| group.cases + group.generated.cases > 0).peekable();
        ran.peek().is_some() && ran.all(|group| passes_none(group) && group.fails_only_on_todo())
    }
}

impl GroupReport {
    /// The failures worth showing in full: the smallest of each kind.
    pub fn examples(&self) -> Vec<&Failure> {
        let mut examples: Vec<&Failure> = Vec::new();
        for failure in self.failures.iter().filter(|failure| failure.verdict != Verdict::Skipped) {
            if !examples.iter().any(|shown| shown.verdict.is_like(&failure.verdict)) {
                examples.push(failure);
            }
        }
        examples
    }

    pub fn passes(&self) -> bool {
        self.passed == self.cases && self.failures.is_empty()
    }

    /// In a handout, a group may neither pass nor fail.
    pub fn fails(&self) -> bool {
        !self.passes() && self.unchecked() != self.failures.len().max(1)
    }

    fn unchecked(&self) -> usize {
        self.failures.iter().filter(|failure| failure.verdict == Verdict::Unchecked).count()
    }

    pub fn skipped(&self) -> usize {
        self.failures.iter().filter(|failure| failure.verdict == Verdict::Skipped).count()
            + self.hidden_skipped.len()
    }

    pub fn fails_only_on_todo(&self) -> bool {
        !self.failures.is_empty() && self.failures.iter().all(|failure| failure.verdict.is_not_started())
    }
}
