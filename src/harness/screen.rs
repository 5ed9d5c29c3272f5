//! What a student sees of a run: little, and in the order in which it is to be read.

use super::libtest::{Finished, TestResult};
use crate::report::faults::{self, Section};
use crate::report::text::{self, BOLD};
use crate::report::wording::{self, lab as words};
use crate::report::{QuestionReport, Report};

/// How many of a student's own tests are listed when they pass.
const OWN_LISTED: usize = 5;

/// The notes, what did not compile, the diagnosis and the first `most` faults. Then how many cases that shows.
pub fn faults(report: &Report, most: usize) -> (String, usize) {
    let mut out = text::notes(report) + &text::problem(report) + &text::diagnoses(report);
    // After a question that is not started, failures are more likely its doing than their own.
    let is_due = |section: &Section<'_>| match report.unfinished() {
        Some(first) if first.not_started() => report
            .questions
            .iter()
            .take_while(|question| question.id != first.id)
            .any(|earlier| earlier.id == section.place.question.id),
        _ => true,
    };
    let mut shown = 0;
    for mut section in faults::sections(report).into_iter().filter(is_due) {
        if shown < most {
            section.faults.truncate(most - shown);
            // What is not written yet is no news in a later question.
            for fault in section.faults.iter_mut().filter(|fault| fault.failure.verdict.is_not_started()) {
                fault.also.retain(|other| other.question.id == section.place.question.id);
            }
            shown += section.faults.len();
            out += &text::section(&section);
        }
    }
    (out, shown)
}

/// A line for each test, unless they are many, and the message of each failure.
pub fn own_tests(tests: &[Finished]) -> String {
    let (mut out, is_short) = (String::new(), tests.len() <= OWN_LISTED);
    for test in tests.iter().filter(|test| is_short || test.has_failed()) {
        out += &test.line();
        if let TestResult::Failed(message) = &test.result {
            out.extend(message.trim_end().lines().map(|line| format!("    {line}\n")));
        }
    }
    let passed = tests.iter().filter(|test| test.result == TestResult::Passed).count();
    let heading = wording::titled(&words::own_tests(), &format!("{passed} / {}", tests.len()));
    if tests.is_empty() { out } else { format!("{BOLD}{heading}{BOLD:#}\n{out}\n") }
}

/// The marks and the next step.
pub fn standing(report: &Report) -> String {
    format!(
        "{}\n{} {}\n{}\n\n",
        text::questions(report),
        words::total(report),
        words::public_only(),
        words::next_step(report)
    )
}

/// The same for a run with filters, which has no marks.
pub fn partial_standing(report: &Report) -> String {
    let line = |question: &QuestionReport| {
        format!("{}  {}\n", question.id, wording::titled(&question.title, &wording::progress(question)))
    };
    let ran = report.questions.iter().filter(|question| question.tally().1 > 0);
    format!("{}\n{}\n\n", String::from_iter(ran.map(line)), words::filtered())
}

/// All the questions on one line.
pub fn strip(report: &Report) -> String {
    let cell = |question: &QuestionReport| {
        let (style, (passed, cases)) = (text::style(question), question.tally());
        format!("{style}{} {passed}/{cases}{style:#}", question.id)
    };
    Vec::from_iter(report.questions.iter().map(cell)).join("  ")
}
