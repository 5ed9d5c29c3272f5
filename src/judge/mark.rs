//! The whole marking rule. It runs nothing: all that it knows is in its arguments.

use std::collections::BTreeSet;

use super::{CaseResult, GroupResult, Verdict};
use crate::sheet::{Origin, Points};

pub enum GroupMark<'r, 'a> {
    Earned,
    /// One of its own written cases fails, or one of its cases was not run.
    Lost,
    /// It owns the rule on which this generated case fails.
    LostTo(&'r CaseResult<'a>),
}

/// 1. A group is lost unless all its cases were run, and all the written ones pass.
/// 2. A generated case that fails costs the group that owns the blamed rule, unless that rule has
///    already cost points.
pub fn mark<'r, 'a>(groups: &'r [GroupResult<'a>]) -> Vec<GroupMark<'r, 'a>> {
    let has_points = |index: usize| groups[index].group.points > Points::ZERO;
    let mut paid_for: BTreeSet<&str> = BTreeSet::new();
    let mut marks = Vec::new();

    for (index, result) in groups.iter().enumerate() {
        let all_ran = result.cases.iter().all(|case| case.verdict != Some(Verdict::Skipped));
        marks.push(if all_ran && result.passes_written_cases() {
            GroupMark::Earned
        } else {
            GroupMark::Lost
        });
        let written = result.failures(Origin::Public).chain(result.failures(Origin::Hidden));
        let rules = written.filter_map(|failure| failure.rule().or(result.group.rule.as_deref()));
        paid_for.extend(rules.filter(|_| has_points(index)));
    }

    // Where written cases fail, generated ones may not all have run, and add nothing.
    let open = groups.iter().filter(|result| result.passes_written_cases());
    let mut failures = Vec::from_iter(open.flat_map(|result| result.failures(Origin::Generated)));
    failures.sort_by_key(|failure| failure.rule().is_none());
    for failure in failures {
        let is_paid_for = match failure.rule() {
            Some(rule) => paid_for.contains(rule),
            // No rule was blamed: the student has the benefit of the doubt.
            None => failure.rules_used.iter().any(|rule| paid_for.contains(rule.as_str())),
        };
        if !is_paid_for {
            if let GroupMark::Earned = marks[failure.owner] {
                marks[failure.owner] = GroupMark::LostTo(failure);
            }
            paid_for.extend(failure.rule().filter(|_| has_points(failure.owner)));
        }
    }
    marks
}

/// The sum of the groups earned, less `penalty` if the code had to be repaired. It is never below 0.
pub fn total(earned: Points, penalty: Points) -> Points {
    earned.less(penalty)
}
