//! The marks of a submission, of a question and of a group.

use super::spelling::{points, titled};
use crate::language::say;
use crate::report::{GroupReport, QuestionReport, Report};
use crate::sheet::Points;

pub fn no_mark() -> String {
    say!("no mark", "pas de note")
}

fn out_of(score: Points, most: Points) -> String {
    format!("{} / {}", points(score), points(most))
}

pub fn mark(report: &Report) -> String {
    match report.score {
        Some(score) => out_of(score, report.max_score),
        None => no_mark(),
    }
}

pub fn question_mark(question: &QuestionReport) -> String {
    if question.optional {
        return say!("optional", "facultative");
    }
    match question.score {
        Some(score) => out_of(score, question.max_score),
        None => no_mark(),
    }
}

/// Such as `q4 disjunction (R13): 0 / 0.5`.
pub fn group_heading(question: &QuestionReport, group: &GroupReport) -> String {
    let mut name = format!("{} {}", question.id, group.name);
    if let Some(rule) = &group.rule {
        name += &format!(" ({rule})");
    }
    let mark = if question.optional { question_mark(question) } else { out_of(group.score, group.max_score) };
    titled(&name, &mark)
}
