//! How many pass each group, so that an unfair case stands out.

use std::collections::BTreeMap;

use minijinja::{Value, context};

use crate::export::adjustments::group_name;
use crate::report::{GroupReport, QuestionReport, Results};

#[derive(Default)]
struct Rate<'a> {
    started: usize,
    passed: usize,
    /// How many fail each public case, or each hidden one by its rank.
    failing: BTreeMap<(Option<&'a str>, usize), usize>,
}

/// Among those who started the question. `stored` has the groups' names as `drop` takes them.
pub fn of(results: &Results, stored: &Results) -> Value {
    let mut rates: Vec<(String, &QuestionReport, &GroupReport, Rate<'_>)> = Vec::new();
    for (report, stored) in results.submissions.iter().zip(&stored.submissions) {
        for (question, stored) in report.questions.iter().zip(&stored.questions) {
            for (group, stored) in question.groups.iter().zip(&stored.groups) {
                let name = group_name(&question.id, &stored.name);
                let at = rates.iter().position(|(known, ..)| *known == name).unwrap_or_else(|| {
                    rates.push((name, question, group, Rate::default()));
                    rates.len() - 1
                });
                if !question.not_started() {
                    rates[at].3.add(group);
                }
            }
        }
    }
    let row = |(name, question, group, rate): &(String, &QuestionReport, &GroupReport, Rate<'_>)| {
        let worst = rate.failing.iter().rev().max_by_key(|(_, count)| **count);
        context! {
            name,
            is_dropped => group.dropped,
            is_optional => question.optional,
            passed => rate.passed,
            started => rate.started,
            percent => (100 * rate.passed).checked_div(rate.started),
            worst => worst.map(|((case, rank), count)| context! { case => *case, rank, count }),
        }
    };
    rates.iter().map(row).collect()
}

impl<'a> Rate<'a> {
    fn add(&mut self, group: &'a GroupReport) {
        self.started += 1;
        self.passed += usize::from(group.passes());
        let public = group
            .failures
            .iter()
            .filter(|failure| failure.verdict.is_fault())
            .filter_map(|failure| failure.case.as_deref());
        let hidden = group.hidden_failures.iter().filter(|_| !group.fails_only_on_todo());
        for case in public.map(|case| (Some(case), 0)).chain(hidden.map(|rank| (None, *rank))) {
            *self.failing.entry(case).or_default() += 1;
        }
    }
}
