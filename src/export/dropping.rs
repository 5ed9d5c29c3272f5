//! Marks a submission again without the groups that the instructor has dropped.
//!
//! Each question keeps its points, and earns the share of them that its other groups earn. A question with
//! no group left earns the share that the other questions earn.

use super::adjustments::{group_name, is_same_group};
use crate::judge;
use crate::report::{Problem, QuestionReport, Report};
use crate::sheet::Points;

/// Drops the groups whose own names are `names`, and brings back any other that was dropped.
pub fn drop_groups(report: &mut Report, names: &[&str]) {
    let mut has_changed = false;
    for question in &mut report.questions {
        for group in &mut question.groups {
            let name = group_name(&question.id, &group.name);
            let is_dropped = names.iter().any(|dropped| is_same_group(dropped, &name));
            if group.dropped != is_dropped {
                group.dropped = is_dropped;
                has_changed = true;
            }
        }
    }
    if has_changed {
        mark_again(report);
    }
}

/// Adds up the points of the groups that are not dropped.
pub fn mark_again(report: &mut Report) {
    let overall_share = overall_share(&report.questions);
    for question in &mut report.questions {
        let share = share_earned(question).unwrap_or(overall_share);
        question.score = Some(Points::rounded(share * question.max_score.as_f64()));
    }
    let sum: Points = report.questions.iter().filter_map(|question| question.score).sum();
    let penalty = match report.problem {
        Some(Problem::PartlyBuilt { penalty, .. }) => penalty,
        _ => Points::ZERO,
    };
    report.score = Some(judge::total(sum, penalty));
    report.earned = report.score;
}

/// From 0 to 1, among the groups that are left. It is `None` when they are worth nothing.
fn share_earned(question: &QuestionReport) -> Option<f64> {
    let kept: Vec<_> = question.groups.iter().filter(|group| !group.dropped).collect();
    let earned: Points = kept.iter().map(|group| group.score).sum();
    let most: Points = kept.iter().map(|group| group.max_score).sum();
    if most == Points::ZERO {
        return None;
    }
    Some(earned.as_f64() / most.as_f64())
}

/// From 0 to 1, among the questions that still have a group worth something.
fn overall_share(questions: &[QuestionReport]) -> f64 {
    let mut earned = 0.0;
    let mut most = 0.0;
    for question in questions {
        if let Some(share) = share_earned(question) {
            earned += share * question.max_score.as_f64();
            most += question.max_score.as_f64();
        }
    }
    if most > 0.0 { earned / most } else { 0.0 }
}
