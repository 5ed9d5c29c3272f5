//! The whole marking rule. It runs nothing: all that it knows is in its argument.

use std::collections::BTreeSet;

use super::GroupResult;
use crate::sheet::{Origin, Points};

/// Whether each group earns its points.
///
/// 1. A group is lost unless all its written cases pass.
/// 2. A group is lost if one of its generated cases fails on a rule that has cost no points yet.
pub fn earned(groups: &[GroupResult<'_>]) -> Vec<bool> {
    let mut earned: Vec<bool> = groups.iter().map(GroupResult::passes_written_cases).collect();

    let mut paid_for: BTreeSet<&str> = BTreeSet::new();
    for result in groups.iter().filter(|result| result.group.points > Points::ZERO) {
        let written = result.failures(Origin::Public).chain(result.failures(Origin::Hidden));
        paid_for.extend(written.filter_map(|failure| failure.rule().or(result.group.rule.as_deref())));
    }

    for (result, earned) in groups.iter().zip(&mut earned).filter(|(_, earned)| **earned) {
        *earned = result.failures(Origin::Generated).all(|failure| match failure.rule() {
            Some(rule) => paid_for.contains(rule),
            // No rule was blamed: the student has the benefit of the doubt.
            None => failure.rules_used.iter().any(|rule| paid_for.contains(rule.as_str())),
        });
        if !*earned && result.group.points > Points::ZERO {
            paid_for.extend(result.failures(Origin::Generated).filter_map(|failure| failure.rule()));
        }
    }
    earned
}
