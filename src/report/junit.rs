//! JUnit XML: a suite for each submission, a test for each group. It is written here, without a
//! crate, because every student compiles it.

use super::{GroupReport, QuestionReport, Report, Results, Status, text, wording};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// The elements that say why a test did not pass.
const FAILURE: &str = "failure";
const ERROR: &str = "error";
const SKIPPED: &str = "skipped";

struct JunitTest<'a> {
    /// The id of a question, or `build`.
    class: &'a str,
    name: &'a str,
    /// `None` when it passed.
    not_passed: Option<NotPassed>,
}

struct NotPassed {
    element: &'static str,
    message: String,
    details: String,
}

pub fn junit(results: &Results) -> String {
    let mut out = format!("{DECLARATION}\n<testsuites name=\"{}\">\n", escape(&results.sheet));
    for report in &results.submissions {
        out += &suite(results, report);
    }
    out + "</testsuites>\n"
}

fn tests(report: &Report) -> Vec<JunitTest<'_>> {
    let mut tests = Vec::new();
    if report.problem.is_some() {
        let not_passed = NotPassed {
            element: if report.status == Status::GraderError { ERROR } else { FAILURE },
            message: wording::status(report.status).to_owned(),
            details: text::problem(report),
        };
        tests.push(JunitTest { class: "build", name: "the submission runs", not_passed: Some(not_passed) });
    }
    for question in &report.questions {
        for group in &question.groups {
            let not_passed = why_not_passed(report, question, group);
            tests.push(JunitTest { class: &question.id, name: &group.name, not_passed });
        }
    }
    tests
}

fn why_not_passed(report: &Report, question: &QuestionReport, group: &GroupReport) -> Option<NotPassed> {
    if group.dropped {
        return Some(skipped(wording::dropped()));
    }
    if group.passes() {
        return None;
    }
    if !group.fails() {
        return Some(skipped(wording::unchecked()));
    }
    if question.leaves_out(group) {
        return Some(skipped(wording::not_started()));
    }
    Some(NotPassed {
        element: FAILURE,
        message: wording::group_heading(question, group),
        details: text::diagnoses(report) + &text::group(group),
    })
}

fn skipped(message: String) -> NotPassed {
    NotPassed { element: SKIPPED, message, details: String::new() }
}

fn suite(results: &Results, report: &Report) -> String {
    let tests = tests(report);
    let mut out = format!(
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n",
        escape(&report.id),
        tests.len(),
        count(&tests, FAILURE),
        count(&tests, ERROR),
        count(&tests, SKIPPED)
    );
    out += &format!("    <properties>{}</properties>\n", properties(report));
    for test in &tests {
        out += &test_case(results, report, test);
    }
    let remarks = text::plain(&text::remarks(report));
    if !remarks.is_empty() {
        out += &format!("    <system-out>{}</system-out>\n", escape(remarks.trim_end()));
    }
    out + "  </testsuite>\n"
}

fn count(tests: &[JunitTest<'_>], element: &str) -> usize {
    let not_passed = tests.iter().filter_map(|test| test.not_passed.as_ref());
    not_passed.filter(|why| why.element == element).count()
}

fn properties(report: &Report) -> String {
    let mut out = property("mark", &wording::mark(report));
    for decision in wording::decisions(report) {
        out += &property("decision", &decision);
    }
    out
}

fn property(name: &str, value: &str) -> String {
    format!("<property name=\"{name}\" value=\"{}\"/>", attribute(value))
}

fn test_case(results: &Results, report: &Report, test: &JunitTest<'_>) -> String {
    let class = format!("{}.{}.{}", results.sheet, escape(&report.id), test.class);
    // Artemis ignores the class, and scores nothing when two names are equal.
    let mut name = format!("{} {}", test.class, test.name);
    if results.submissions.len() > 1 {
        name = format!("{} {name}", report.id);
    }
    let name = attribute(&name);
    let file = escape(&report.file);
    let attributes = format!("classname=\"{class}\" name=\"{name}\" file=\"{file}\"");
    match &test.not_passed {
        None => format!("    <testcase {attributes}/>\n"),
        Some(why) => format!("    <testcase {attributes}>\n      {}\n    </testcase>\n", explanation(why)),
    }
}

/// The details are given twice: GitLab shows only the element's text, and Artemis only its message.
fn explanation(why: &NotPassed) -> String {
    let element = why.element;
    let details = text::plain(&why.details);
    let message = format!("{}\n{details}", why.message);
    format!("<{element} message=\"{}\">{}</{element}>", attribute(message.trim_end()), escape(&details))
}

fn attribute(text: &str) -> String {
    escape(text).replace('\n', "&#10;")
}

fn escape(text: &str) -> String {
    // XML allows neither these two nor control characters, even escaped.
    let text = text::printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
