//! The findings of a class, each with the rows that share it.

use std::collections::BTreeMap;

use super::{dropping, lookup};
use crate::judge::Verdict;
use crate::report::wording::grading::count;
use crate::report::{Finding, Report, Results};
use crate::run::Stop;
use crate::sheet::Points;

pub struct SharedFinding<'a> {
    pub call: &'a str,
    /// There is at least one.
    pub sharers: Vec<Sharer<'a>>,
}

/// A row, and one of its findings.
#[derive(Clone, Copy)]
pub struct Sharer<'a> {
    pub report: &'a Report,
    pub finding: &'a Finding,
}

/// How the submissions that pass a function's written cases do on its unread calls.
#[derive(Default)]
pub struct Dissent {
    /// How many pass the written cases.
    pub passing: usize,
    /// How many of those give another answer than the solution's, or panic.
    pub disagreeing: usize,
}

/// In the order of their calls.
pub fn shared(results: &Results) -> Vec<SharedFinding<'_>> {
    let mut by_call: BTreeMap<&str, Vec<Sharer<'_>>> = BTreeMap::new();
    for report in &results.submissions {
        for finding in &report.findings {
            by_call.entry(&finding.call).or_default().push(Sharer { report, finding });
        }
    }
    by_call.into_iter().map(|(call, sharers)| SharedFinding { call, sharers }).collect()
}

pub fn count_undecided(results: &Results) -> usize {
    shared(results).iter().filter(|finding| !finding.is_decided()).count()
}

/// Counts the undecided findings, if there are any. `advice` says where to read them.
pub fn add_notice(notices: &mut Vec<String>, results: &Results, advice: &str) {
    let undecided = count_undecided(results);
    // The decisions reach a shard only once it is merged.
    if undecided > 0 && results.shard.is_none() {
        notices.push(format!("{} undecided: {advice}", count(undecided, "finding is", "findings are")));
    }
}

impl SharedFinding<'_> {
    pub fn is_decided(&self) -> bool {
        self.sharers.iter().all(|sharer| sharer.finding.decided)
    }
}

impl Sharer<'_> {
    /// What the finding costs this row when it is the only one that is charged.
    pub fn points_at_stake(&self) -> Points {
        let mut row = self.report.clone();
        for finding in &mut row.findings {
            finding.charged = false;
        }
        let if_forgiven = mark_again(&mut row);
        for finding in &mut row.findings {
            finding.charged = finding.call == self.finding.call;
        }
        let if_upheld = mark_again(&mut row);
        if_forgiven.less(if_upheld)
    }

    pub fn fails_half_of_the_calls(&self) -> bool {
        2 * self.finding.failed >= self.finding.asked
    }
}

/// Only another answer or a panic says something of the solution. A limit, a `todo!()` or a cut does not.
pub fn disagrees(finding: &Finding) -> bool {
    let verdict = &finding.failure.verdict;
    verdict.answer().is_some() || matches!(verdict, Verdict::Stopped(Stop::Panic { .. }))
}

fn mark_again(row: &mut Report) -> Points {
    row.charge_findings();
    dropping::mark_again(row);
    row.score.unwrap_or_default()
}

impl Dissent {
    /// It is counted by function, since one fault may shrink to a different call for each student.
    pub fn about(function: &str, results: &Results) -> Dissent {
        let mut dissent = Dissent::default();
        for report in &results.submissions {
            // Partners have one piece of work between them.
            if lookup::work_of(report).is_some() {
                continue;
            }
            if let Some(finding) = report.findings.iter().find(|finding| finding.function == function) {
                dissent.passing += 1;
                if disagrees(finding) {
                    dissent.disagreeing += 1;
                }
            } else if report.agrees_on.iter().any(|agreed| agreed == function) {
                dissent.passing += 1;
            }
        }
        dissent
    }

    /// Whether three quarters disagree, or more.
    pub fn casts_doubt_on_the_solution(&self) -> bool {
        4 * self.disagreeing >= 3 * self.passing
    }
}
