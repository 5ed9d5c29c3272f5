//! A case as a test: its name, and its result in a report.

use std::collections::HashSet;

use libtest_mimic::{Arguments, Completion, Trial};

use crate::judge::Verdict;
use crate::report::{Failure, GroupReport, Report, github, text, wording};
use crate::sheet::{Origin, Sheet, slug};

pub struct Test {
    pub name: String,
    /// Whether this run is to execute it.
    pub selected: bool,
    pub question: usize,
    group: usize,
    subject: Subject,
}

enum Subject {
    Public(String),
    /// By its rank among those of its group that run.
    Hidden(usize),
    /// All the generated cases of a group are one test.
    Generated,
}

pub enum TestResult {
    Passed,
    Ignored(&'static str),
    Failed(String),
}

/// Names the tests, and leaves in `sheet` only the cases of those that are to run.
pub fn select(sheet: &mut Sheet, arguments: &Arguments) -> Vec<Test> {
    let (mut tests, mut taken) = (Vec::new(), HashSet::new());
    for (question_index, question) in sheet.questions.iter_mut().enumerate() {
        for (group_index, group) in question.groups.iter_mut().enumerate() {
            let prefix = format!("{}::{}::{}", sheet.name, question.id, slug(&group.name));
            let mut add = |last: &str, subject: Subject| {
                let mut name = format!("{prefix}::{last}");
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
                let selected = !arguments.list && !arguments.is_filtered_out(&Trial::test(&name, || Ok(())));
                tests.push(Test { name, selected, question: question_index, group: group_index, subject });
                selected
            };
            let (mut hidden, mut kept) = (0, 0);
            group.cases.retain(|case| {
                if case.origin == Origin::Public {
                    return add(&slug(&case.name), Subject::Public(case.name.clone()));
                }
                hidden += 1;
                let selected = add(&format!("hidden_{hidden}"), Subject::Hidden(kept + 1));
                kept += usize::from(selected);
                selected
            });
            if group.generated > 0 && !add("generated", Subject::Generated) {
                group.generated = 0;
            }
        }
    }
    tests
}

impl Test {
    pub fn group<'a>(&self, report: &'a Report) -> Option<&'a GroupReport> {
        report.questions[self.question].groups.get(self.group)
    }

    pub fn failure<'a>(&self, report: &'a Report) -> Option<&'a Failure> {
        let case = match &self.subject {
            Subject::Public(case) => Some(case),
            Subject::Generated => None,
            Subject::Hidden(_) => return None,
        };
        self.group(report)?.failures.iter().find(|failure| failure.case.as_ref() == case)
    }

    pub fn result(&self, report: &Report) -> TestResult {
        let Some(group) = self.group(report) else {
            return TestResult::Failed(wording::status(report.status).to_owned());
        };
        let failure = match (self.failure(report), &self.subject) {
            (Some(failure), _) if failure.verdict == Verdict::Unchecked => {
                return TestResult::Ignored(wording::UNCHECKED);
            }
            (Some(failure), _) => text::failure(failure),
            (_, Subject::Hidden(rank)) if group.hidden_failures.contains(rank) => {
                format!("  {}", wording::HIDDEN_CASE)
            }
            (_, Subject::Generated) if group.generated.failed > 0 => {
                format!("  {}", wording::generated_failures(group.generated.failed))
            }
            _ => return TestResult::Passed,
        };
        if report.questions[self.question].optional && group.not_started() {
            return TestResult::Ignored(wording::NOT_STARTED);
        }
        TestResult::Failed(text::field(wording::HINT, &group.hint) + &failure)
    }
}

impl TestResult {
    pub fn trial(self, name: &str) -> Trial {
        Trial::ignorable_test(name, move || match self {
            TestResult::Passed => Ok(Completion::Completed),
            TestResult::Ignored(why) => Ok(Completion::ignored_with(why)),
            TestResult::Failed(message) => Err(github::for_log(&text::plain(message.trim_end())).into()),
        })
    }
}

/// The tests of a run that executes none, such as `--list`.
pub fn unrun(tests: &[Test]) -> Vec<Trial> {
    tests.iter().map(|test| TestResult::Ignored("not run").trial(&test.name)).collect()
}
