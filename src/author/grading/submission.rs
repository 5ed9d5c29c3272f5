//! Grades one submission. Whatever goes wrong, it gets a report, and the rest of the class is graded.

use crate::course::{CourseGrader, HiddenFailure};
use crate::error::{Error, Result};
use crate::export::sources;
use crate::files::Files;
use crate::intake::{Reading, Submission};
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

pub fn grade(grader: &CourseGrader, submission: &Submission, shows_hidden: bool) -> Graded {
    let id = &submission.id;
    let mut graded = match submission.read() {
        Ok(reading) => grade_reading(grader, id, reading, shows_hidden),
        Err(error) => without_files(grader_error(grader, id, &error)),
    };
    graded.report.sender = submission.sender.clone();
    graded
}

fn grade_reading(grader: &CourseGrader, id: &str, reading: Reading, shows_hidden: bool) -> Graded {
    let Reading { source, notes } = reading;
    let mut files = Files::new();
    let mut hidden = String::new();
    let report = match source {
        Ok(source) => {
            files = sources::kept(&source);
            grade_source(grader, id, &source, shows_hidden, &mut hidden)
        }
        Err(cause) => Ok(Report::not_run(id, &grader.sheet, Problem::Intake(cause))),
    };
    let report = match report {
        Ok(report) => Report { notes: [notes, report.notes].concat(), ..report },
        Err(error) => grader_error(grader, id, &error),
    };
    Graded { report, files, hidden }
}

/// If the hidden failures are to be shown, they are left in `hidden` even where grading then fails.
fn grade_source(
    grader: &CourseGrader,
    id: &str,
    source: &Source,
    shows_hidden: bool,
    hidden: &mut String,
) -> Result<Report> {
    if shows_hidden {
        *hidden = hidden_failures(grader, id, source)?;
    }
    grader.grade(id, source)
}

fn hidden_failures(grader: &CourseGrader, id: &str, source: &Source) -> Result<String> {
    let id = text::printable(id);
    let mut shown = String::new();
    for HiddenFailure { question, group, failure } in grader.hidden_failures(source)? {
        shown += &format!("\n{BOLD}{id}: hidden in {question} {group}{BOLD:#}\n");
        shown += &text::failure(&failure.translated(&grader.sheet.translations));
    }
    Ok(shown)
}

fn grader_error(grader: &CourseGrader, id: &str, error: &Error) -> Report {
    let message = text::plain(&error.to_string());
    Report::not_run(id, &grader.sheet, Problem::GraderError { message })
}

fn without_files(report: Report) -> Graded {
    Graded { report, files: Files::new(), hidden: String::new() }
}
