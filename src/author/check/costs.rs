//! What each known mistake costs, and in which questions.

use std::cmp::Reverse;

use anstyle::Style;

use super::rewrites::GradedMistake;
use crate::report::Report;
use crate::report::table::{Cell, table};
use crate::sheet::Points;

/// The one column that is aligned to the right.
const COST_COLUMN: usize = 0;

/// A table, with the dearest mistake first.
pub fn remark(mistakes: &[GradedMistake<'_>]) -> String {
    let mut mistakes = mistakes.to_vec();
    mistakes.sort_by_key(|graded| Reverse(cost(graded.report)));
    let rows: Vec<Vec<Cell>> = mistakes.iter().map(row).collect();
    let table = table(&rows, |column| column == COST_COLUMN);
    format!("what each mistake costs, and how many groups in each question\n{table}")
}

fn row(graded: &GradedMistake<'_>) -> Vec<Cell> {
    let plain = Style::new();
    vec![
        (cost(graded.report).to_string(), plain),
        (graded.mistake.name.clone(), plain),
        (lost_groups(graded.report), plain),
    ]
}

fn cost(report: &Report) -> Points {
    report.max_score.less(report.score.unwrap_or_default())
}

/// How many groups are lost in each question: `q1 (2), q3 (1)`.
fn lost_groups(report: &Report) -> String {
    let mut questions = Vec::new();
    for question in &report.questions {
        let lost = question.groups.iter().filter(|group| group.score < group.max_score).count();
        if lost > 0 {
            questions.push(format!("{} ({lost})", question.id));
        }
    }
    questions.join(", ")
}
