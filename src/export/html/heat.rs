//! The table of submissions by questions.

use std::collections::BTreeSet;

use minijinja::{Value, context};

use super::distribution::mean;
use super::shade::{IDLE, shade};
use crate::export::lookup;
use crate::export::page_path::link;
use crate::report::wording::grading::class as words;
use crate::report::{FailureKind, QuestionReport, Report, Results, Status, wording};
use crate::sheet::Points;

const NO_MARK: &str = "–";

pub fn map(results: &Results) -> Value {
    let reports = &results.submissions;
    // The questions of the latest run come before those that only older rows have.
    let latest_first = lookup::latest(results).into_iter().chain(reports);
    let questions = lookup::distinct_questions(latest_first);
    let columns: Value = questions.iter().map(|question| column(question, reports)).collect();
    let rows: Value = reports.iter().map(|report| row(report, &questions)).collect();
    context! { columns, rows }
}

fn column(question: &QuestionReport, reports: &[Report]) -> Value {
    let id = &question.id;
    let title = &question.title;
    if question.optional {
        return context! { id, title, out_of => words::optional(), mean => NO_MARK };
    }
    let in_each_row = reports.iter().filter_map(|report| lookup::question(report, id));
    let marks: Vec<Points> = in_each_row.filter_map(|question| question.score).collect();
    let mean = mean(&marks).unwrap_or(NO_MARK.to_owned());
    context! { id, title, out_of => wording::points(question.max_score), mean }
}

fn row(report: &Report, columns: &[&QuestionReport]) -> Value {
    let mark = match report.score {
        Some(score) => wording::points(score),
        None => NO_MARK.to_owned(),
    };
    let cells: Value = columns.iter().map(|column| cell(report, &column.id)).collect();
    context! { id => &report.id, link => link(&report.id), mark, cells, diagnosis => diagnosis(report) }
}

fn diagnosis(report: &Report) -> String {
    let mut diagnosis = Vec::new();
    if report.adjustment.is_some() {
        diagnosis.push(words::adjusted());
    }
    if report.status != Status::Graded {
        diagnosis.push(wording::status(report.status).to_owned());
    }
    diagnosis.extend(report.shown_mistakes().into_iter().map(str::to_owned));
    diagnosis.extend_from_slice(&report.blamed_rules);
    diagnosis.extend(ways_of_failing(report));
    diagnosis.join(", ")
}

/// No rule is blamed for a test or a run, so its verdict stands for a diagnosis.
fn ways_of_failing(report: &Report) -> BTreeSet<String> {
    let mut ways = BTreeSet::new();
    for failure in lookup::groups(report).flat_map(|group| &group.failures) {
        if failure.kind != FailureKind::Call && failure.verdict.is_fault() {
            ways.insert(wording::failure::kind(&failure.verdict));
        }
    }
    ways
}

fn cell(report: &Report, question_id: &str) -> Value {
    match lookup::question(report, question_id) {
        Some(question) => context! { text => cell_text(question), shade => shade(question) },
        None => context! { text => NO_MARK, shade => IDLE },
    }
}

/// Its points. Where it has no mark, this is how many of its cases pass.
fn cell_text(question: &QuestionReport) -> String {
    if !question.optional
        && let Some(score) = question.score
    {
        return wording::points(score);
    }
    let (passed, cases) = question.tally();
    if cases == 0 || question.not_started() {
        return NO_MARK.to_owned();
    }
    format!("{passed}/{cases}")
}
