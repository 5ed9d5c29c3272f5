//! Results as Rust's own test programs print them, for the tools that read those.

use std::process::ExitCode;

use serde_json::json;

use super::arguments::{Arguments, Format};
use crate::error::Result;
use crate::report::github;
use crate::report::text::{self, BAD, GOOD, PARTIAL};
use crate::{console, files};

pub struct Finished {
    pub name: String,
    pub result: TestResult,
    /// Those that are not already in a failure's message.
    pub prints: String,
}

#[derive(PartialEq)]
pub enum TestResult {
    Passed,
    /// With the reason.
    Ignored(String),
    Failed(String),
}

impl Finished {
    pub fn has_failed(&self) -> bool {
        matches!(self.result, TestResult::Failed(_))
    }

    pub fn line(&self) -> String {
        let word = match &self.result {
            TestResult::Passed => format!("{GOOD}ok{GOOD:#}"),
            TestResult::Ignored(why) if why.is_empty() => format!("{PARTIAL}ignored{PARTIAL:#}"),
            TestResult::Ignored(why) => format!("{PARTIAL}ignored{PARTIAL:#}, {why}"),
            TestResult::Failed(_) => format!("{BAD}FAILED{BAD:#}"),
        };
        format!("test {} ... {word}\n", self.name)
    }

    pub fn block(&self, text: &str) -> String {
        format!("---- {} ----\n{}\n\n", self.name, text.trim_end())
    }
}

pub fn list<'a>(names: impl Iterator<Item = &'a str>) -> ExitCode {
    console::print(&String::from_iter(names.map(|name| format!("{name}: test\n"))));
    ExitCode::SUCCESS
}

pub fn exit_code(tests: &[Finished]) -> ExitCode {
    ExitCode::from(if tests.iter().any(Finished::has_failed) { 101 } else { 0 })
}

/// To the terminal, or to `--logfile`.
pub fn show(arguments: &Arguments, styled: &str) -> Result<()> {
    match &arguments.log {
        Some(path) => files::replace(path, text::plain(styled).as_bytes())?,
        None => console::print(&github::for_log(styled)),
    }
    Ok(())
}

/// Every test. `filtered` were left out.
pub fn all(tests: &[Finished], filtered: usize, format: Format) -> String {
    if format == Format::Json {
        return events(tests, filtered);
    }
    let mut out = format!("\nrunning {} test{}\n", tests.len(), if tests.len() == 1 { "" } else { "s" });
    out.extend(tests.iter().map(|test| match (format, &test.result) {
        (Format::Terse, TestResult::Passed) => ".".to_owned(),
        (Format::Terse, TestResult::Ignored(_)) => "i".to_owned(),
        (Format::Terse, TestResult::Failed(_)) => "F".to_owned(),
        _ => test.line(),
    }));
    out += &format!("\n{}", prints(tests));
    if tests.iter().any(Finished::has_failed) {
        out += "failures:\n\n";
    }
    for test in tests {
        if let TestResult::Failed(message) = &test.result {
            out += &test.block(message);
        }
    }
    out + &conclusion(tests, filtered)
}

pub fn prints(tests: &[Finished]) -> String {
    tests
        .iter()
        .filter(|test| !test.prints.is_empty())
        .map(|test| test.block(&text::printable(&test.prints)))
        .collect()
}

/// How many passed, failed and were ignored.
pub fn counts(tests: &[Finished]) -> [usize; 3] {
    let passed = tests.iter().filter(|test| test.result == TestResult::Passed).count();
    let failed = tests.iter().filter(|test| test.has_failed()).count();
    [passed, failed, tests.len() - passed - failed]
}

pub fn conclusion(tests: &[Finished], filtered: usize) -> String {
    let [passed, failed, ignored] = counts(tests);
    let word = if failed == 0 { format!("{GOOD}ok{GOOD:#}") } else { format!("{BAD}FAILED{BAD:#}") };
    format!(
        "test result: {word}. {passed} passed; {failed} failed; {ignored} ignored; 0 measured; {filtered} filtered out\n\n"
    )
}

fn events(tests: &[Finished], filtered: usize) -> String {
    let mut events = vec![json!({ "type": "suite", "event": "started", "test_count": tests.len() })];
    for Finished { name, result, prints } in tests {
        let (event, message) = match result {
            TestResult::Passed => ("ok", ""),
            TestResult::Ignored(_) => ("ignored", ""),
            TestResult::Failed(message) => ("failed", message.as_str()),
        };
        events.push(json!({ "type": "test", "event": "started", "name": name }));
        events.push(
            json!({ "type": "test", "name": name, "event": event, "stdout": text::plain(message) + prints }),
        );
    }
    let [passed, failed, ignored] = counts(tests);
    events.push(json!({
        "type": "suite", "event": if failed == 0 { "ok" } else { "failed" },
        "passed": passed, "failed": failed, "ignored": ignored, "measured": 0, "filtered_out": filtered,
    }));
    events.iter().map(|event| format!("{event}\n")).collect()
}
