//! What a student sees of a run: little, and in the order in which it is to be read.

use libtest_mimic::Conclusion;

use super::finished::{Finished, TestResult};
use crate::report::faults::{self, Section};
use crate::report::text::{self, BAD, BOLD, GOOD, PARTIAL};
use crate::report::wording::{self, lab as words};
use crate::report::{QuestionReport, Report};

/// How many faults `cargo test` shows in full.
const FAULTS_SHOWN: usize = 3;
/// How many of a student's own tests are listed when they pass.
const OWN_TESTS_LISTED: usize = 5;

/// The notes, what did not compile, and the diagnosis.
pub fn overview(report: &Report) -> String {
    text::notes(report) + &text::problem(report) + &text::diagnoses(report)
}

/// The overview, a few faults, and how many of the `failed_cases` are left unshown.
pub fn first_faults(report: &Report, failed_cases: usize) -> String {
    let mut out = overview(report);
    let mut shown = 0;
    for section in first_sections(report, FAULTS_SHOWN) {
        out += &text::section(&section);
        shown += section.faults.len();
    }
    if shown > 0 && failed_cases > shown {
        out += &format!("{}\n\n", words::more_failing(failed_cases - shown));
    }
    // A remark can wait until nothing fails.
    if shown == 0 {
        out += &text::remarks(report);
    }
    out
}

/// The first sections of the feedback, cut down to `most` faults in all.
pub fn first_sections(report: &Report, most: usize) -> Vec<Section<'_>> {
    let mut sections = Vec::new();
    let mut room = most;
    for mut section in faults::sections(report) {
        let question = section.place.question;
        if room == 0 || is_premature(question, report) {
            break;
        }
        section.faults.truncate(room);
        room -= section.faults.len();
        for fault in &mut section.faults {
            // It is no news that later questions reach the same `todo!()`, or the same cut.
            if fault.failure.verdict.is_not_started() || fault.failure.verdict.is_cut() {
                fault.also.retain(|other| other.question.id == question.id);
            }
        }
        sections.push(section);
    }
    sections
}

/// If the question to work on is not started, the failures of later ones most likely come from that.
fn is_premature(question: &QuestionReport, report: &Report) -> bool {
    let Some(next) = report.unfinished() else { return false };
    let position = |id: &str| report.questions.iter().position(|other| other.id == id);
    next.not_started() && position(&question.id) >= position(&next.id)
}

/// What each test printed, under its name.
pub fn prints(tests: &[Finished]) -> String {
    let mut out = String::new();
    for test in tests.iter().filter(|test| !test.prints.is_empty()) {
        out += &format!("---- {} ----\n{}\n\n", test.name, text::printable(&test.prints).trim_end());
    }
    out
}

pub fn test_lines(tests: &[Finished]) -> String {
    tests.iter().map(test_line).collect()
}

fn test_line(test: &Finished) -> String {
    let result = match &test.result {
        TestResult::Passed => format!("{GOOD}ok{GOOD:#}"),
        TestResult::Ignored { reason: None } => format!("{PARTIAL}ignored{PARTIAL:#}"),
        TestResult::Ignored { reason: Some(reason) } => format!("{PARTIAL}ignored{PARTIAL:#}, {reason}"),
        TestResult::Failed { .. } => format!("{BAD}FAILED{BAD:#}"),
    };
    format!("test {} ... {result}\n", test.name)
}

/// A line for each test, unless they are many, and the message of each failure.
pub fn own_tests(tests: &[Finished]) -> String {
    if tests.is_empty() {
        return String::new();
    }
    let passed = tests.iter().filter(|test| test.result == TestResult::Passed).count();
    let heading = wording::titled(&words::own_tests(), &format!("{passed} / {}", tests.len()));
    let mut out = format!("{BOLD}{heading}{BOLD:#}\n");
    for test in tests {
        if test.has_failed() || tests.len() <= OWN_TESTS_LISTED {
            out += &test_line(test);
        }
        if let TestResult::Failed { message } = &test.result {
            for line in message.trim_end().lines() {
                out += &format!("    {line}\n");
            }
        }
    }
    out + "\n"
}

/// The line that ends Rust's own tests. A student who fails them all is spared its "0 passed".
pub fn totals(conclusion: &Conclusion) -> String {
    let result =
        if conclusion.has_failed() { format!("{BAD}FAILED{BAD:#}") } else { format!("{GOOD}ok{GOOD:#}") };
    let mut counts = Vec::new();
    if conclusion.num_passed > 0 || !conclusion.has_failed() {
        counts.push(format!("{} passed", conclusion.num_passed));
    }
    counts.push(format!("{} failed", conclusion.num_failed));
    counts.push(format!("{} ignored", conclusion.num_ignored));
    counts.push(format!("{} measured", conclusion.num_measured));
    counts.push(format!("{} filtered out", conclusion.num_filtered_out));
    format!("test result: {result}. {}\n\n", counts.join("; "))
}

/// The marks and the next step.
pub fn standing(report: &Report) -> String {
    let table = text::questions(report);
    let total = words::total(report);
    let caution = words::public_only();
    let next_step = words::next_step(report);
    format!("{table}\n{total} {caution}\n{next_step}\n\n")
}

/// The same for a run with filters, which has no marks.
pub fn partial_standing(report: &Report) -> String {
    let mut out = String::new();
    for question in &report.questions {
        let (_passed, cases) = question.tally();
        if cases > 0 {
            let mut progress = wording::progress(question, report);
            if !question.title.is_empty() {
                progress = wording::titled(&question.title, &progress);
            }
            out += &format!("{}  {progress}\n", question.id);
        }
    }
    format!("{out}\n{}\n\n", words::filtered())
}

/// All the questions on one line, as in `q1 9/9  q2 24/66`.
pub fn tallies(report: &Report) -> String {
    let mut cells = Vec::new();
    for question in &report.questions {
        let style = text::style(question);
        cells.push(format!("{style}{}{style:#}", words::tally(question)));
    }
    cells.join("  ")
}
