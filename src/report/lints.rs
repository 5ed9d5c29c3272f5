//! A group of lints alone counts once another group has earned something: an empty file breaks no lint.
//!
//! That may depend on which findings are charged, so it is settled in the report, where it can be taken back.

use super::failure::{Expected, Failure, FailureKind};
use super::group::GroupReport;
use super::question::QuestionReport;
use crate::judge::Verdict;
use crate::sheet::Points;

/// Sets the score of each group of lints alone. That of its question is left to be added up.
pub(super) fn count_lints(questions: &mut [QuestionReport]) {
    let groups = questions.iter().flat_map(|question| &question.groups);
    let others: Vec<&GroupReport> =
        groups.filter(|group| group.lint_score.is_none() && group.has_cases()).collect();
    // Where only lints were asked for, there is nothing to wait for.
    let lints_count = others.is_empty() || others.iter().any(|group| group.score > Points::ZERO);

    for group in questions.iter_mut().flat_map(|question| &mut question.groups) {
        let Some(lint_score) = group.lint_score else { continue };
        group.failures.retain(|failure| failure.verdict != Verdict::NotCountedYet);
        group.score = lint_score;
        if !lints_count && lint_score > Points::ZERO {
            group.score = Points::ZERO;
            group.failures.push(not_counted_yet(&group.name));
        }
    }
}

fn not_counted_yet(group: &str) -> Failure {
    Failure {
        case: Some(group.to_owned()),
        kind: FailureKind::Lint,
        call: String::new(),
        expected: Expected::Answer(String::new()),
        verdict: Verdict::NotCountedYet,
        prints: String::new(),
        blame: None,
        behaviour: String::new(),
        lines: Vec::new(),
    }
}
