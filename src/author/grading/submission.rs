//! Grades one submission. Whatever goes wrong, it gets a report, and the rest of the class is graded.

use super::starter;
use crate::course::{CourseGrader, HiddenFailure};
use crate::error::{Error, Result};
use crate::export::sources;
use crate::files::Files;
use crate::intake::{Reading, Submission};
use crate::report::intake::Note;
use crate::report::text::{self, BOLD};
use crate::report::{Problem, Report};
use crate::rust::Source;

pub struct Graded {
    pub report: Report,
    /// The files to keep in the folder of results.
    pub files: Files,
    /// The hidden failures, for the terminal.
    pub hidden: String,
}

pub fn grade(
    grader: &CourseGrader,
    submission: &Submission,
    starters: &[Files],
    shows_hidden: bool,
) -> Graded {
    let id = &submission.id;
    let mut graded = match read(submission, starters) {
        Ok(reading) => grade_reading(grader, id, reading, shows_hidden),
        Err(error) => without_files(grader_error(grader, id, &error)),
    };
    graded.report.sender = submission.sender.clone();
    if let Some(row) = &submission.earlier_row {
        graded.report.file = row.file.clone();
    }
    graded
}

fn read(submission: &Submission, starters: &[Files]) -> Result<Reading> {
    let mut reading = submission.read()?;
    if let Some(row) = &submission.earlier_row {
        reading.notes = row.notes.iter().filter(|note| !is_about_the_code(note)).cloned().collect();
    }
    if let Ok(source) = &reading.source
        && starters.iter().any(|given| starter::is_untouched(source, given))
    {
        reading.notes.push(Note::UntouchedStarter);
    }
    Ok(reading)
}

/// These notes are made anew at each grading. The others tell how the work was handed in.
fn is_about_the_code(note: &Note) -> bool {
    matches!(note, Note::HashOrder { .. } | Note::OutsideCrates(_) | Note::UntouchedStarter)
}

fn grade_reading(grader: &CourseGrader, id: &str, reading: Reading, shows_hidden: bool) -> Graded {
    let Reading { source, notes } = reading;
    let mut files = Files::new();
    let mut failures = Vec::new();
    let report = match source {
        Ok(source) => {
            files = sources::kept(&source);
            grade_source(grader, id, &source, shows_hidden, &mut failures)
        }
        Err(cause) => Ok(Report::not_run(id, &grader.sheet, Problem::Intake(cause))),
    };
    let report = match report {
        Ok(report) => Report { notes: [notes, report.notes].concat(), ..report },
        Err(error) => grader_error(grader, id, &error),
    };
    failures.retain(|hidden| !is_optional_and_not_started(hidden, &report));
    Graded { report, files, hidden: describe(grader, id, failures) }
}

/// If the hidden failures are to be shown, they are left in `hidden` even where grading then fails.
fn grade_source(
    grader: &CourseGrader,
    id: &str,
    source: &Source,
    shows_hidden: bool,
    hidden: &mut Vec<HiddenFailure>,
) -> Result<Report> {
    if shows_hidden {
        *hidden = grader.hidden_failures(source)?;
    }
    grader.grade(id, source)
}

fn is_optional_and_not_started(hidden: &HiddenFailure, report: &Report) -> bool {
    let Some(question) = report.questions.iter().find(|question| question.id == hidden.question) else {
        return false;
    };
    question.optional && (question.not_started() || hidden.failure.verdict.is_not_started())
}

fn describe(grader: &CourseGrader, id: &str, failures: Vec<HiddenFailure>) -> String {
    let id = text::printable(id);
    let mut shown = String::new();
    for HiddenFailure { question, group, failure } in failures {
        shown += &format!("\n{BOLD}{id}: hidden in {question} {group}{BOLD:#}\n");
        shown += &text::failure(&failure.translated(&grader.sheet.translations));
    }
    shown
}

fn grader_error(grader: &CourseGrader, id: &str, error: &Error) -> Report {
    let message = text::plain(&error.to_string());
    Report::not_run(id, &grader.sheet, Problem::GraderError { message })
}

fn without_files(report: Report) -> Graded {
    Graded { report, files: Files::new(), hidden: String::new() }
}
