//! What cost the class its points.
//!
//! What a group loses cannot be shared out among several causes. A rule costs
//! at least the groups that fail on it alone. A mistake costs at most all the started groups that its
//! submission fails, since the report does not tie a mistake to groups.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use minijinja::{Value, context};

use crate::export::lookup;
use crate::report::{Failure, FailureKind, GroupReport, Report, Results, wording};
use crate::sheet::Points;

/// What one rule or one mistake cost.
struct Cost<'a> {
    title: &'a str,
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
            let points = groups.map(points_lost).sum();
            costs.add(rule, rule, text, points);
        }
    }
    costs.by_name.retain(|_rule, cost| cost.points > Points::ZERO);
    costs.ranked()
}

pub fn mistakes(results: &Results) -> Value {
    let mut costs = Costs::default();
    for report in &results.submissions {
        let started = lost_groups(report).filter(|group| has_wrong_code(group));
        let points = started.map(points_lost).sum();
        for (name, explanation) in report.mistakes.iter().zip(&report.explanations) {
            let title = report.mistake_titles.get(name).unwrap_or(name);
            costs.add(name, title, explanation, points);
        }
    }
    costs.ranked()
}

fn lost_groups(report: &Report) -> impl Iterator<Item = &GroupReport> {
    lookup::groups(report).filter(|group| group.score < group.max_score && !group.dropped)
}

/// A `partial` group keeps some of its points.
fn points_lost(group: &GroupReport) -> Points {
    group.max_score.less(group.score)
}

/// A `todo!()` or a cut is no mistake. Where only hidden cases fail, they may well be due to one.
fn has_wrong_code(group: &GroupReport) -> bool {
    group.failures.is_empty() || !group.failures.iter().all(lacks_code)
}

fn lacks_code(failure: &Failure) -> bool {
    failure.verdict.is_not_started() || failure.verdict.is_cut()
}

/// Only a call is ever blamed on a rule.
fn fails_only_on(rule: &str, group: &GroupReport) -> bool {
    let has_another_cause =
        group.failures.iter().any(|failure| lacks_code(failure) || failure.kind != FailureKind::Call);
    group.blamed_rules == [rule] && !has_another_cause
}

impl<'a> Costs<'a> {
    /// Counts one more submission, which lost `points`.
    fn add(&mut self, name: &'a str, title: &'a str, text: &'a str, points: Points) {
        let nothing_yet = Cost { title, text, submissions: 0, points: Points::ZERO };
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
        name => cost.title,
        text => cost.text,
        submissions => cost.submissions,
        points => wording::points(cost.points),
        percent => percent.ceil(),
    }
}
