//! The colour that shows how well a question went.

use crate::report::QuestionReport;

/// The shade of a question that was not started, or not run.
pub const IDLE: &str = "idle";

/// A class of `page.css`.
pub fn shade(question: &QuestionReport) -> &'static str {
    if question.groups.is_empty() || question.not_started() {
        return IDLE;
    }
    if question.groups.iter().all(|group| group.passes() || group.dropped) {
        return "full";
    }
    let share = share(question);
    if share >= 0.5 {
        "most"
    } else if share > 0.0 {
        "some"
    } else {
        "zero"
    }
}

/// The share of its points that it earns. Where it has no mark, this is the share of its cases that pass.
fn share(question: &QuestionReport) -> f64 {
    if !question.optional
        && let Some(score) = question.score
    {
        return score.as_f64() / question.max_score.as_f64();
    }
    let (passed, cases) = question.tally();
    passed as f64 / cases as f64
}
