//! The table of submissions by questions.

use minijinja::{Value, context};

use super::distribution::mean;
use crate::export::page_path::link;
use crate::report::{QuestionReport, Report, Results, Status, wording};
use crate::sheet::Points;

const NO_MARK: &str = "–";

pub fn map(results: &Results) -> Value {
    let (reports, columns) = (&results.submissions, columns(results));
    let column = |question: &&QuestionReport| {
        let marks: Vec<Points> =
            reports.iter().filter_map(|report| answer_to(question, report)?.score).collect();
        context! {
            id => &question.id,
            title => &question.title,
            out_of => if question.optional { "opt.".into() } else { question.max_score.to_string() },
            mean => mean(&marks).filter(|_| !question.optional).unwrap_or(NO_MARK.into()),
        }
    };
    context! {
        columns => Value::from_iter(columns.iter().map(column)),
        rows => Value::from_iter(reports.iter().map(|report| row(report, &columns))),
    }
}

/// The questions of the latest run, then those that only older rows have.
fn columns(results: &Results) -> Vec<&QuestionReport> {
    let latest = results.submissions.iter().find(|report| report.cases == results.cases);
    let mut columns: Vec<&QuestionReport> = Vec::new();
    for question in latest.into_iter().chain(&results.submissions).flat_map(|report| &report.questions) {
        if columns.iter().all(|column| column.id != question.id) {
            columns.push(question);
        }
    }
    columns
}

fn answer_to<'a>(column: &QuestionReport, report: &'a Report) -> Option<&'a QuestionReport> {
    report.questions.iter().find(|question| question.id == column.id)
}

fn row(report: &Report, columns: &[&QuestionReport]) -> Value {
    let status = (report.status != Status::Graded).then(|| wording::status(report.status));
    let adjusted = report.adjustment.as_ref().map(|_| crate::language::say!("adjusted", "ajustée"));
    let findings = report.mistakes.iter().chain(&report.blamed_rules).map(String::as_str);
    context! {
        id => &report.id,
        link => link(&report.id),
        mark => report.score.map_or(NO_MARK.into(), |score| score.to_string()),
        cells => Value::from_iter(columns.iter().map(|column| cell(answer_to(column, report)))),
        findings => Vec::from_iter(adjusted.as_deref().into_iter().chain(status).chain(findings)).join(", "),
    }
}

fn cell(question: Option<&QuestionReport>) -> Value {
    let text = match question.map(|question| (question, question.score, question.tally())) {
        Some((question, Some(score), _)) if !question.optional => score.to_string(),
        Some((question, _, (passed, cases @ 1..))) if !question.not_started() => format!("{passed}/{cases}"),
        _ => NO_MARK.into(),
    };
    context! { text, shade => question.map_or("idle", shade) }
}

/// The CSS class for how well a question went.
pub fn shade(question: &QuestionReport) -> &'static str {
    let share = match (question.score, question.tally()) {
        _ if question.groups.is_empty() || question.not_started() => return "idle",
        _ if question.groups.iter().all(|group| group.passes() || group.dropped) => return "full",
        (Some(score), _) if !question.optional => score.as_f64() / question.max_score.as_f64(),
        (_, (passed, cases)) => passed as f64 / cases as f64,
    };
    match share {
        0.5.. => "most",
        _ if share > 0.0 => "some",
        _ => "zero",
    }
}
