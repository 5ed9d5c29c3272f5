//! JUnit XML: a suite for each submission, a test for each group. It is written here, without a
//! crate, because every student compiles it.

use super::{GroupReport, QuestionReport, Report, Results, Status, text, wording};

enum Body {
    Passed,
    /// The element's name, its message, and its text.
    Not(&'static str, String, String),
}

pub fn junit(results: &Results) -> String {
    let is_class = results.submissions.len() > 1;
    let suites =
        String::from_iter(results.submissions.iter().map(|report| suite(&results.sheet, report, is_class)));
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"{}\">\n{suites}</testsuites>\n",
        escape(&results.sheet)
    )
}

fn suite(sheet: &str, report: &Report, is_class: bool) -> String {
    let mut tests = Vec::new();
    if report.problem.is_some() {
        let element = if report.status == Status::GraderError { "error" } else { "failure" };
        tests.push((
            "build",
            "the submission runs",
            Body::Not(element, wording::status(report.status).into(), text::problem(report)),
        ));
    }
    for question in &report.questions {
        tests.extend(
            question
                .groups
                .iter()
                .map(|group| (question.id.as_str(), group.name.as_str(), body(report, question, group))),
        );
    }
    let count = |wanted| {
        tests.iter().filter(|(.., body)| matches!(body, Body::Not(element, ..) if *element == wanted)).count()
    };
    let (id, file) = (escape(&report.id), escape(&report.file));
    let mut out = format!(
        "  <testsuite name=\"{id}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n",
        tests.len(),
        count("failure"),
        count("error"),
        count("skipped")
    );
    let about = [("mark", wording::mark(report))]
        .into_iter()
        .chain(wording::decisions(report).into_iter().map(|text| ("decision", text)));
    let properties =
        about.map(|(name, text)| format!("<property name=\"{name}\" value=\"{}\"/>", attribute(&text)));
    out += &format!("    <properties>{}</properties>\n", String::from_iter(properties));
    for (class, name, body) in &tests {
        // Artemis ignores the class, and scores nothing when two names are equal.
        let name = if is_class { format!("{} {class} {name}", report.id) } else { format!("{class} {name}") };
        out += &format!(
            "    <testcase classname=\"{sheet}.{id}.{class}\" name=\"{}\" file=\"{file}\"",
            attribute(&name)
        );
        out += &match body {
            Body::Passed => "/>\n".to_owned(),
            Body::Not(element, message, details) => {
                // GitLab shows only the text, and Artemis only the message.
                let details = text::plain(details);
                let (message, details) =
                    (attribute(format!("{message}\n{details}").trim_end()), escape(&details));
                format!(">\n      <{element} message=\"{message}\">{details}</{element}>\n    </testcase>\n")
            }
        };
    }
    out + "  </testsuite>\n"
}

fn body(report: &Report, question: &QuestionReport, group: &GroupReport) -> Body {
    match group {
        _ if group.dropped => Body::Not("skipped", wording::dropped(), String::new()),
        _ if group.passes() => Body::Passed,
        _ if !group.fails() => Body::Not("skipped", wording::unchecked(), String::new()),
        _ if question.optional && group.fails_only_on_todo() => {
            Body::Not("skipped", wording::not_started(), String::new())
        }
        _ => Body::Not(
            "failure",
            wording::group_heading(question, group),
            text::diagnoses(report) + &text::group(group),
        ),
    }
}

fn attribute(text: &str) -> String {
    escape(text).replace('\n', "&#10;")
}

fn escape(text: &str) -> String {
    // XML allows neither these two nor control characters, even escaped.
    let text = text::printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
