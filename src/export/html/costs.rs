//! What cost the class its points.
//!
//! A group is earned or lost whole, so its points cannot be shared out among several causes. A rule costs
//! at least the groups that fail on it alone. A mistake costs at most all the started groups that its
//! submission fails, since the report does not tie a mistake to groups.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use minijinja::{Value, context};

use crate::export::lookup;
use crate::report::{GroupReport, Report, Results};
use crate::sheet::Points;

/// What one rule or one mistake cost.
struct Cost<'a> {
    name: &'a str,
    text: &'a str,
    submissions: usize,
    points: Points,
}

#[derive(Default)]
struct Costs<'a> {
    by_name: BTreeMap<&'a str, Cost<'a>>,
}

pub fn rules(results: &Results) -> Value {
    let mut costs = Costs::default();
    for report in &results.submissions {
        for rule in &report.blamed_rules {
            let text = results.rules.get(rule).map_or("", String::as_str);
            let groups = lost_groups(report).filter(|group| fails_only_on(rule, group));
            let points = groups.map(|group| group.max_score).sum();
            costs.add(rule, text, points);
        }
    }
    costs.ranked()
}

pub fn mistakes(results: &Results) -> Value {
    let mut costs = Costs::default();
    for report in &results.submissions {
        let started = lost_groups(report).filter(|group| !group.fails_only_on_todo());
        let points = started.map(|group| group.max_score).sum();
        for (mistake, explanation) in report.mistakes.iter().zip(&report.explanations) {
            costs.add(mistake, explanation, points);
        }
    }
    costs.ranked()
}

fn lost_groups(report: &Report) -> impl Iterator<Item = &GroupReport> {
    lookup::groups(report).filter(|group| group.score < group.max_score && !group.dropped)
}

fn fails_only_on(rule: &str, group: &GroupReport) -> bool {
    let reaches_todo = group.failures.iter().any(|failure| failure.verdict.is_not_started());
    group.blamed_rules == [rule] && !reaches_todo
}

impl<'a> Costs<'a> {
    /// Counts one more submission, which lost `points`.
    fn add(&mut self, name: &'a str, text: &'a str, points: Points) {
        let nothing_yet = Cost { name, text, submissions: 0, points: Points::ZERO };
        let cost = self.by_name.entry(name).or_insert(nothing_yet);
        cost.submissions += 1;
        cost.points.hundredths += points.hundredths;
    }

    /// The dearest comes first.
    fn ranked(self) -> Value {
        let mut costs: Vec<Cost<'_>> = self.by_name.into_values().collect();
        costs.sort_by_key(|cost| Reverse((cost.points, cost.submissions)));
        let dearest = costs.first().map_or(Points::ZERO, |cost| cost.points);
        costs.iter().map(|cost| line(cost, dearest)).collect()
    }
}

/// The bar of the dearest cost takes the whole width.
fn line(cost: &Cost<'_>, dearest: Points) -> Value {
    let percent =
        if cost.points == Points::ZERO { 0.0 } else { 100.0 * cost.points.as_f64() / dearest.as_f64() };
    context! {
        name => cost.name,
        text => cost.text,
        submissions => cost.submissions,
        points => cost.points.to_string(),
        percent => percent.ceil(),
    }
}
