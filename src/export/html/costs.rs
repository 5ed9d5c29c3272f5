//! What cost the class its points.
//!
//! A group is earned or lost whole, so a loss cannot be shared out. A rule gets a floor: the groups
//! that fail on it alone. A mistake gets a ceiling, since the report does not tie it to groups.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use minijinja::{Value, context};

use crate::report::{GroupReport, Report, Results};
use crate::sheet::Points;

#[derive(Default)]
struct Cost<'a> {
    text: &'a str,
    submissions: usize,
    points: Points,
}

#[derive(Default)]
struct Costs<'a>(BTreeMap<&'a str, Cost<'a>>);

pub fn rules(results: &Results) -> Value {
    let mut costs = Costs::default();
    for report in &results.submissions {
        for rule in &report.blamed_rules {
            let text = results.rules.get(rule).map_or("", String::as_str);
            costs.add(rule, text, lost(report, |group| fails_only_on(rule, group)));
        }
    }
    costs.ranked()
}

pub fn mistakes(results: &Results) -> Value {
    let mut costs = Costs::default();
    for report in &results.submissions {
        for (mistake, explanation) in report.mistakes.iter().zip(&report.explanations) {
            costs.add(mistake, explanation, lost(report, |group| !group.fails_only_on_todo()));
        }
    }
    costs.ranked()
}

fn fails_only_on(rule: &str, group: &GroupReport) -> bool {
    group.blamed_rules == [rule] && group.failures.iter().all(|failure| !failure.verdict.is_not_started())
}

/// The points of the failed groups that `counts` keeps.
fn lost(report: &Report, counts: impl Fn(&GroupReport) -> bool) -> Points {
    let groups = report.questions.iter().flat_map(|question| &question.groups);
    groups
        .filter(|group| group.score < group.max_score && !group.dropped && counts(group))
        .map(|group| group.max_score)
        .sum()
}

impl<'a> Costs<'a> {
    fn add(&mut self, name: &'a str, text: &'a str, points: Points) {
        let cost = self.0.entry(name).or_insert(Cost { text, ..Cost::default() });
        cost.submissions += 1;
        cost.points = [cost.points, points].into_iter().sum();
    }

    /// The dearest first.
    fn ranked(self) -> Value {
        let mut costs = Vec::from_iter(self.0);
        costs.sort_by_key(|(_, cost)| Reverse((cost.points, cost.submissions)));
        let dearest = costs.first().map_or(0.0, |(_, cost)| cost.points.as_f64());
        let line = |(name, Cost { text, submissions, points })| {
            let percent = if points == Points::ZERO { 0.0 } else { 100.0 * points.as_f64() / dearest };
            context! { name, text, submissions, points => points.to_string(), percent => percent.ceil() }
        };
        costs.into_iter().map(line).collect()
    }
}
