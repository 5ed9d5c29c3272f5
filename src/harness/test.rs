//! A case as a test: its name, and its result in a report.

use std::collections::HashSet;

use super::arguments::{Arguments, Ignored};
use super::libtest::{Finished, TestResult};
use crate::judge::Verdict;
use crate::report::wording::failure::{self as words, Label};
use crate::report::{Report, text, wording};
use crate::sheet::{Origin, Sheet, function, slug};

pub struct Test {
    pub name: String,
    /// The one that its case calls.
    pub function: Option<String>,
    /// Whether the filters let it through.
    pub selected: bool,
    question: usize,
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

/// Names the tests, and leaves in `sheet` only the cases of those that are selected.
pub fn select(sheet: &mut Sheet, arguments: &Arguments) -> Vec<Test> {
    let (mut tests, mut taken) = (Vec::new(), HashSet::new());
    for (question_index, question) in sheet.questions.iter_mut().enumerate() {
        for (group_index, group) in question.groups.iter_mut().enumerate() {
            let prefix = format!("{}::{}::{}", sheet.name, question.id, slug(&group.name));
            let mut add = |last: &str, call: Option<&str>, subject: Subject| {
                let mut name = format!("{prefix}::{last}");
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
                let function = call.map(|call| function(call).to_owned());
                let selected =
                    arguments.ignored != Ignored::Only && arguments.selects(&name, function.as_deref());
                tests.push(Test {
                    name,
                    function,
                    selected,
                    question: question_index,
                    group: group_index,
                    subject,
                });
                selected
            };
            let (mut hidden, mut kept) = (0, 0);
            group.cases.retain(|case| {
                let call = Some(case.judgement.call.as_str());
                if case.origin == Origin::Public {
                    return add(&slug(&case.name), call, Subject::Public(case.name.clone()));
                }
                hidden += 1;
                let selected = add(&format!("hidden_{hidden}"), call, Subject::Hidden(kept + 1));
                kept += usize::from(selected);
                selected
            });
            if group.generated > 0 && !add("generated", None, Subject::Generated) {
                group.generated = 0;
            }
        }
    }
    tests
}

impl Test {
    /// `shown` is `report` in the reader's language. A message is only written `in_full`.
    pub fn finish(&self, report: &Report, shown: &Report, in_full: bool) -> Finished {
        Finished {
            name: self.name.clone(),
            result: self.result(report, shown, in_full),
            prints: String::new(),
        }
    }

    fn result(&self, report: &Report, shown: &Report, in_full: bool) -> TestResult {
        let question = &shown.questions[self.question];
        let Some(group) = question.groups.get(self.group) else {
            return TestResult::Failed(wording::status(report.status).to_owned());
        };
        let failures = &report.questions[self.question].groups[self.group].failures;
        let rank = failures.iter().position(|failure| match &self.subject {
            Subject::Public(case) => failure.case.as_ref() == Some(case),
            Subject::Generated => failure.case.is_none(),
            Subject::Hidden(_) => false,
        });
        let message = match (rank.map(|rank| &group.failures[rank]), &self.subject) {
            (Some(failure), _) if matches!(failure.verdict, Verdict::Unchecked | Verdict::Skipped) => {
                return TestResult::Ignored(words::actual(&failure.verdict));
            }
            (_, Subject::Hidden(rank)) if group.hidden_skipped.contains(rank) => {
                return TestResult::Ignored(words::actual(&Verdict::Skipped));
            }
            (Some(failure), _) if in_full => text::failure(failure),
            (Some(_), _) => String::new(),
            (_, Subject::Hidden(rank)) if group.hidden_failures.contains(rank) => {
                format!("  {}", words::hidden_case())
            }
            (_, Subject::Generated) if group.generated.failed > 0 => {
                format!("  {}", wording::generated_failures(group.generated.failed))
            }
            _ => return TestResult::Passed,
        };
        let is_todo = rank.map_or(group.fails_only_on_todo(), |rank| failures[rank].verdict.is_not_started());
        if question.optional && is_todo {
            return TestResult::Ignored(wording::not_started());
        }
        TestResult::Failed(text::field(Label::Hint, &group.hint) + &message)
    }
}
