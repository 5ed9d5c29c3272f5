//! `grades.csv`: a row for each submission, a column for each question.

use super::lookup;
pub use super::spreadsheet::Dialect;
use super::spreadsheet::inert;
use crate::report::{Problem, QuestionReport, Report, Results, wording};

pub const NAME: &str = "grades.csv";

pub fn grades(results: &Results, dialect: Dialect) -> Vec<u8> {
    let columns = lookup::distinct_questions(&results.submissions);
    let mut rows = vec![header(&columns)];
    for report in &results.submissions {
        rows.push(row(report, &columns, dialect));
    }
    dialect.write(&rows)
}

fn header(columns: &[&QuestionReport]) -> Vec<String> {
    let mut titles = vec!["id", "status", "score", "max_score"];
    for column in columns {
        titles.push(&column.id);
    }
    titles.extend(["mistakes", "remarks"]);
    titles.into_iter().map(inert).collect()
}

fn row(report: &Report, columns: &[&QuestionReport], dialect: Dialect) -> Vec<String> {
    let mut cells = vec![
        inert(&report.id),
        report.status.name().to_owned(),
        dialect.number(report.score),
        dialect.number(Some(report.max_score)),
    ];
    for column in columns {
        match lookup::question(report, &column.id) {
            Some(question) => cells.push(question_cell(question, dialect)),
            None => cells.push(String::new()),
        }
    }
    cells.push(inert(&report.mistakes.join(" ")));
    cells.push(inert(&remarks(report)));
    cells
}

/// An optional question has no points, so it shows how many of its cases pass.
fn question_cell(question: &QuestionReport, dialect: Dialect) -> String {
    if !question.optional {
        return dialect.number(question.score);
    }
    let (passed, cases) = question.tally();
    if cases == 0 || question.not_started() {
        return String::new();
    }
    // A spreadsheet would take `3/12` for a date.
    format!("{passed} of {cases}")
}

fn remarks(report: &Report) -> String {
    let mut sentences = wording::decisions(report);
    if let Some(problem) = &report.problem
        && matches!(problem, Problem::Intake(_))
    {
        let (sentence, _details) = wording::problem(problem);
        sentences.push(sentence);
    }
    for note in &report.notes {
        sentences.push(wording::intake::note(note));
    }
    sentences.join(" ")
}
