//! How many pass each group, so that an unfair case stands out.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use minijinja::{Value, context};

use crate::export::adjustments::{GroupNames, group_name};
use crate::report::wording::grading::class as words;
use crate::report::{FailureKind, GroupReport, QuestionReport, Results};

/// How one group went, among those who started its question.
#[derive(Default)]
struct Rate<'a> {
    /// The group's name, as `drop` takes it.
    name: String,
    is_dropped: bool,
    /// Whether its cases may be among the [`most_failed_cases`].
    lists_its_cases: bool,
    started: usize,
    passed: usize,
    /// How many submissions fail each case.
    failing: BTreeMap<FailedCase<'a>, usize>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum FailedCase<'a> {
    Hidden { rank: usize },
    Public { name: &'a str },
}

/// `results` may be translated, while `stored` has the groups' own names.
pub fn of(results: &Results, stored: &Results) -> Value {
    rates(results, stored).iter().map(Rate::line).collect()
}

/// The cases that most submissions fail, in the groups that have tests or runs, or that are `partial`. Such a group
/// may hold a whole file of tests, so that its pass rate says little.
pub fn most_failed_cases(results: &Results, stored: &Results) -> Value {
    let rates = rates(results, stored);
    let mut cases = Vec::new();
    for rate in rates.iter().filter(|rate| rate.lists_its_cases) {
        for (case, &count) in &rate.failing {
            cases.push(CaseRate { group: rate, case, count });
        }
    }
    cases.sort_by_key(|case| Reverse(case.count));
    cases.iter().map(CaseRate::line).collect()
}

/// How many submissions fail one case.
struct CaseRate<'a> {
    group: &'a Rate<'a>,
    case: &'a FailedCase<'a>,
    count: usize,
}

impl CaseRate<'_> {
    fn line(&self) -> Value {
        context! {
            name => self.case.name(),
            group => &self.group.name,
            count => self.count,
            started => self.group.started,
            percent => 100 * self.count / self.group.started,
        }
    }
}

impl FailedCase<'_> {
    fn name(&self) -> String {
        match self {
            FailedCase::Hidden { rank } => words::hidden_case(*rank),
            FailedCase::Public { name } => name.to_string(),
        }
    }
}

fn rates<'a>(results: &'a Results, stored: &Results) -> Vec<Rate<'a>> {
    let names = GroupNames::of_results(stored);
    let mut rates = Vec::new();
    for (question, stored_question) in all_questions(results).zip(all_questions(stored)) {
        for (group, stored_group) in question.groups.iter().zip(&stored_question.groups) {
            let own = group_name(&question.id, &stored_group.name);
            let translated = group_name(&question.id, &group.name);
            // A translation that could mean another group is of no use to `drop`.
            let name = if names.meant_by(&translated) == [own.as_str()] { translated } else { own };
            let rate = find_or_add(&mut rates, name, group);
            if !question.not_started() {
                rate.count(group);
            }
        }
    }
    rates
}

fn all_questions(results: &Results) -> impl Iterator<Item = &QuestionReport> {
    results.submissions.iter().flat_map(|report| &report.questions)
}

fn find_or_add<'r, 'a>(rates: &'r mut Vec<Rate<'a>>, name: String, group: &GroupReport) -> &'r mut Rate<'a> {
    if let Some(position) = rates.iter().position(|rate| rate.name == name) {
        return &mut rates[position];
    }
    rates.push(Rate { name, is_dropped: group.dropped, ..Rate::default() });
    rates.last_mut().expect("one was just added")
}

impl<'a> Rate<'a> {
    /// Counts how the group went in one more submission.
    fn count(&mut self, group: &'a GroupReport) {
        self.started += 1;
        if group.partial || group.failures.iter().any(|failure| failure.kind != FailureKind::Call) {
            self.lists_its_cases = true;
        }
        if group.passes() {
            self.passed += 1;
        }
        for failure in &group.failures {
            if failure.verdict.is_fault()
                && let Some(name) = &failure.case
            {
                self.count_failure(FailedCase::Public { name });
            }
        }
        if !group.fails_only_on_todo() && !group.reaches_a_cut() {
            for &rank in &group.hidden_failures {
                self.count_failure(FailedCase::Hidden { rank });
            }
        }
    }

    fn count_failure(&mut self, case: FailedCase<'a>) {
        *self.failing.entry(case).or_default() += 1;
    }

    fn line(&self) -> Value {
        context! {
            name => &self.name,
            is_dropped => self.is_dropped,
            passed => self.passed,
            started => self.started,
            percent => (100 * self.passed).checked_div(self.started),
            worst => self.most_failed(),
        }
    }

    /// Of several cases that fail equally often, this is the first.
    fn most_failed(&self) -> Option<Value> {
        let (case, &count) = self.failing.iter().min_by_key(|&(_case, count)| Reverse(count))?;
        Some(context! { case => case.name(), count })
    }
}
