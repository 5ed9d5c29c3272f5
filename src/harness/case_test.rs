//! A case of a sheet as a test, and how its result is read from a report.

use super::command_line::{AllNames, FrenchNames, GroupHeading, TestNames};
use super::finished::{Finished, TestResult};
use crate::judge::Verdict;
use crate::report::wording::failure::{self as words, Label};
use crate::report::{GroupReport, Report, text, wording};
use crate::sheet::{Case, Sheet};

pub struct CaseTest {
    /// Such as `expressions::q2::division::by_zero`.
    pub name: String,
    /// The function that its case calls.
    pub function: Option<String>,
    /// For a `#[test]`, the name that cargo would print.
    pub name_in_crate: Option<String>,
    pub french_names: FrenchNames,
    pub heading: GroupHeading,
    pub group: GroupIndex,
    pub subject: Subject,
}

/// Where a group is, both in the sheet and in a report.
#[derive(Clone, Copy)]
pub struct GroupIndex {
    pub question: usize,
    pub group: usize,
}

pub enum Subject {
    Public {
        case: String,
    },
    /// Its rank counts from 1, among the hidden cases of its group that run.
    Hidden {
        rank: usize,
    },
    /// All the generated cases of a group are one test.
    Generated,
}

impl CaseTest {
    pub fn names(&self) -> AllNames<'_> {
        let own = TestNames {
            whole: &self.name,
            function: self.function.as_deref(),
            in_crate: self.name_in_crate.as_deref(),
        };
        AllNames { own, french: Some(&self.french_names), heading: Some(&self.heading) }
    }

    pub fn public_case<'s>(&self, sheet: &'s Sheet) -> Option<&'s Case> {
        let Subject::Public { case: name } = &self.subject else { return None };
        let group = &sheet.questions[self.group.question].groups[self.group.group];
        group.cases.iter().find(|case| case.name == *name)
    }

    /// `shown` is `report` in the reader's language.
    pub fn finish(&self, report: &Report, shown: &Report) -> Finished {
        Finished::new(&self.name, self.result(report, shown))
    }

    fn result(&self, report: &Report, shown: &Report) -> TestResult {
        let question = &shown.questions[self.group.question];
        let Some(group) = question.groups.get(self.group.group) else {
            // No case ran, as when the code does not compile.
            return TestResult::failed(wording::status(report.status));
        };
        // The names of cases are translated too, so the failure is looked for in `report`.
        let untranslated = &report.questions[self.group.question].groups[self.group.group];
        let failure = self.failure_index(untranslated).map(|index| &group.failures[index]);
        let result = match failure {
            Some(failure) if failure.verdict.is_unchecked() || failure.verdict == Verdict::Skipped => {
                TestResult::ignored(words::actual(&failure.verdict))
            }
            Some(failure) => TestResult::failed(text::failure(failure)),
            None if self.is_only_a_remark(report, group) => {
                TestResult::ignored(wording::finding::only_a_remark())
            }
            None => self.result_from_counts(group),
        };
        let TestResult::Failed { message } = result else { return result };

        let is_todo = match failure {
            Some(failure) => failure.verdict.is_not_started(),
            None => group.fails_only_on_todo(),
        };
        if question.optional && is_todo {
            return TestResult::ignored(wording::not_started());
        }
        TestResult::failed(text::field(Label::Hint, &group.hint) + &message)
    }

    /// Whether these are generated cases whose failures are a finding that costs nothing.
    fn is_only_a_remark(&self, report: &Report, group: &GroupReport) -> bool {
        let has_failures = matches!(self.subject, Subject::Generated) && group.generated.failed > 0;
        has_failures && group.passes() && report.remarks().next().is_some()
    }

    /// Which of the failures that `group` shows is this test's.
    fn failure_index(&self, group: &GroupReport) -> Option<usize> {
        let mut failures = group.failures.iter();
        match &self.subject {
            Subject::Public { case } => failures.position(|failure| failure.case.as_ref() == Some(case)),
            Subject::Generated => failures.position(|failure| failure.case.is_none()),
            Subject::Hidden { .. } => None,
        }
    }

    /// A report shows no hidden case, and at most one generated case. It only counts the others.
    fn result_from_counts(&self, group: &GroupReport) -> TestResult {
        let skipped = || TestResult::ignored(words::actual(&Verdict::Skipped));
        match &self.subject {
            Subject::Hidden { rank } if group.hidden_skipped.contains(rank) => skipped(),
            Subject::Hidden { rank } if group.hidden_failures.contains(rank) => {
                TestResult::failed(format!("  {}", words::hidden_case()))
            }
            Subject::Generated if group.generated.failed > 0 => {
                TestResult::failed(format!("  {}", wording::generated_failures(group.generated.failed)))
            }
            Subject::Generated if group.generated.skipped > 0 => skipped(),
            _ => TestResult::Passed,
        }
    }
}
