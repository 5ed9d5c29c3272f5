//! The tables of marks, for one submission and for a class.

use anstyle::Style;

use super::terminal::{BAD, BOLD, DIM, GOOD, PARTIAL, PLAIN, printable};
use crate::report::table::{Cell, table};
use crate::report::{GroupReport, Problem, QuestionReport, Report, Results, Status, wording};
use crate::sheet::Points;

/// What stands in a class's table where there is no mark.
const NO_MARK: &str = "-";

/// The colour that says how far a question has come.
pub fn style(question: &QuestionReport) -> Style {
    let groups = &question.groups;
    let earns_a_share = groups.iter().any(|group| group.score > Points::ZERO);
    let has_passed_group = groups.iter().any(GroupReport::passes);
    if question.not_started() {
        DIM
    } else if !earns_a_share && !has_passed_group {
        BAD
    } else if groups.iter().all(GroupReport::passes) {
        GOOD
    } else {
        PARTIAL
    }
}

/// The marks of one submission, a question a line.
pub fn questions(report: &Report) -> String {
    const MARK_COLUMN: usize = 2;
    let rows: Vec<Vec<Cell>> =
        report.questions.iter().map(|question| question_row(question, report)).collect();
    table(&rows, |column| column == MARK_COLUMN)
}

fn question_row(question: &QuestionReport, report: &Report) -> Vec<Cell> {
    let style = style(question);
    vec![
        (question.id.clone(), PLAIN),
        (question.title.clone(), PLAIN),
        (wording::question_mark(question), style),
        (wording::progress(question, report), style),
    ]
}

/// The marks of a class, a submission a line: its id, a mark for each question, the total, and a remark.
pub fn class(results: &Results) -> String {
    let Some(first) = results.submissions.first() else { return String::new() };
    let mut rows = vec![heading_row(first), out_of_row(first)];
    rows.extend(results.submissions.iter().map(submission_row));
    let total_column = first.questions.len() + 1;
    let mark_columns = 1..=total_column;
    table(&rows, |column| mark_columns.contains(&column))
}

fn heading_row(report: &Report) -> Vec<Cell> {
    let mut row = vec![("submission".to_owned(), PLAIN)];
    for question in &report.questions {
        row.push((question.id.clone(), BOLD));
    }
    row.push(("mark".to_owned(), BOLD));
    row
}

fn out_of_row(report: &Report) -> Vec<Cell> {
    let mut row = vec![("out of".to_owned(), PLAIN)];
    for question in &report.questions {
        let most = if question.optional { "opt.".to_owned() } else { question.max_score.to_string() };
        row.push((most, DIM));
    }
    row.push((report.max_score.to_string(), DIM));
    row
}

fn submission_row(report: &Report) -> Vec<Cell> {
    let id = printable(&report.id).replace('\n', " ");
    let total = match report.score {
        Some(score) => score.to_string(),
        None => NO_MARK.to_owned(),
    };
    let mut remark = remark(report);
    if report.adjustment.is_some() {
        remark = format!("(adjusted) {remark}").trim_end().to_owned();
    }

    let mut row = vec![(id, PLAIN)];
    for question in &report.questions {
        row.push((short_mark(question), style(question)));
    }
    row.push((total, BOLD));
    row.push((remark, DIM));
    row
}

/// An optional question has no points, so it shows how many of its cases pass.
fn short_mark(question: &QuestionReport) -> String {
    if let Some(score) = question.score
        && !question.optional
    {
        return score.to_string();
    }
    let (passed, cases) = question.tally();
    if cases == 0 || question.not_started() {
        return NO_MARK.to_owned();
    }
    format!("{passed}/{cases}")
}

/// What went wrong, in a few words.
fn remark(report: &Report) -> String {
    if report.status == Status::Graded {
        let has_diagnosis = !report.mistakes.is_empty();
        return if has_diagnosis {
            report.shown_mistakes().join(", ")
        } else {
            report.blamed_rules.join(" ")
        };
    }
    let status = wording::status(report.status);
    match &report.problem {
        Some(Problem::Intake(cause)) => format!("{status}: {}", printable(&wording::intake::cause(cause))),
        _ => status.to_owned(),
    }
}
