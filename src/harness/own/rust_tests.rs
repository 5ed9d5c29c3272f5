//! A student's `#[test]`s. rustc makes a test program of them, which is asked for one test at a time.

use std::sync::Arc;
use std::time::Duration;

use super::test::{OwnTest, OwnTestKind};
use crate::error::Result;
use crate::harness::finished::{Finished, TestResult};
use crate::harness::project::{NOTATION, Project};
use crate::report::text;
use crate::report::wording::lab as words;
use crate::run::{Ending, Program};
use crate::rust::rustc::Compiled;
use crate::rust::{Source, diagnostic};
use crate::sheet::document::Document;

const TIME_LIMIT: Duration = Duration::from_secs(10);
/// Rust adds this line to a panic.
const BACKTRACE_NOTE: &str = "note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace";

pub fn find(project: &Project, source: &Source) -> Result<Vec<OwnTest>> {
    let grader = &project.grader;
    let notation = Document::read(&project.root.join(NOTATION))?.text;
    match grader.compiler.own_tests(source, &notation, grader.wants_backtraces)? {
        Some(Compiled::Done(program)) => tests_of(Arc::new(program), project),
        Some(Compiled::Refused(errors)) => {
            let errors = text::printable(&diagnostic::rendered(&errors));
            let message = format!("{}\n{errors}", words::own_tests_do_not_compile());
            Ok(vec![OwnTest { name: "own::tests".to_owned(), kind: OwnTestKind::Broken { message } }])
        }
        Some(Compiled::OverLimit) | None => Ok(Vec::new()),
    }
}

fn tests_of(program: Arc<Program>, project: &Project) -> Result<Vec<OwnTest>> {
    let all = listed(&program, &["--list", "--format=terse"], project)?;
    let ignored = listed(&program, &["--list", "--format=terse", "--ignored"], project)?;
    let mut tests = Vec::new();
    for name in all {
        let kind = OwnTestKind::Rust { program: Arc::clone(&program), is_ignored: ignored.contains(&name) };
        tests.push(OwnTest { name, kind });
    }
    Ok(tests)
}

/// The names that `program` lists when it is given `options`.
fn listed(program: &Program, options: &[&str], project: &Project) -> Result<Vec<String>> {
    let (_ending, listing) = program.run(options, &project.root, TIME_LIMIT)?;
    let names = listing.lines().filter_map(|line| line.strip_suffix(": test"));
    Ok(names.map(str::to_owned).collect())
}

/// Each test has a process of its own, so that one that overflows its stack takes no other with it.
pub fn run(name: &str, program: &Program, project: &Project) -> Result<Finished> {
    let options = ["--exact", "--include-ignored", "--nocapture", "--test-threads=1", "--color=never", name];
    let (ending, output) = program.run(&options, &project.root, TIME_LIMIT)?;
    let prints = prints_within(&output);
    let message = match ending {
        Ending::Success => return Ok(Finished { name: name.to_owned(), result: TestResult::Passed, prints }),
        Ending::Failure => text::printable(&prints),
        Ending::TimeLimit => {
            format!("{}\n{}", words::own_test_timed_out(TIME_LIMIT.as_secs()), text::printable(&prints))
        }
    };
    Ok(Finished::new(name, TestResult::failed(message)))
}

/// What the test itself printed. The program writes `test NAME ... ` before that, and its verdict after.
fn prints_within(output: &str) -> String {
    let mut prints = output;
    if let Some((_name, rest)) = prints.split_once(" ... ") {
        prints = rest;
    }
    for verdict in ["ok\n\ntest result", "FAILED\n\nfailures"] {
        if let Some((before, _totals)) = prints.rsplit_once(verdict) {
            prints = before;
            break;
        }
    }
    let lines: Vec<&str> = prints.lines().filter(|line| *line != BACKTRACE_NOTE).collect();
    lines.join("\n").trim().to_owned()
}
