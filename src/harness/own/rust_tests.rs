//! A student's `#[test]`s. Their program is asked for one test at a time.

use std::sync::Arc;
use std::time::Duration;

use super::test::{OwnProgram, OwnTest, OwnTestKind};
use crate::error::Result;
use crate::harness::finished::{Finished, TestResult};
use crate::harness::project::{NOTATION, Project};
use crate::report::text;
use crate::report::wording::lab as words;
use crate::run::{Ending, run_file};
use crate::rust::rustc::Compiled;
use crate::rust::{Source, diagnostic};
use crate::sheet::document::Document;

const TIME_LIMIT: Duration = Duration::from_secs(10);
/// Rust adds this line to a panic.
const BACKTRACE_NOTE: &str = "note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace";

/// The tests of a sheet of calls. There, rustc builds them without cargo.
pub fn find(project: &Project, source: &Source) -> Result<Vec<OwnTest>> {
    let grader = &project.grader;
    let notation = Document::read(&project.root.join(NOTATION))?.text;
    match grader.compiler.own_tests(source, &notation, grader.wants_backtraces)? {
        Some(Compiled::Done(program)) => tests_of(&OwnProgram::ByRustc(Arc::new(program)), project),
        Some(Compiled::Refused(errors)) => {
            Ok(vec![not_compiled("own::tests", &diagnostic::rendered(&errors))])
        }
        Some(Compiled::OverLimit) | None => Ok(Vec::new()),
    }
}

/// One failing test, which stands for all the tests of a crate that has these `errors`.
pub fn not_compiled(name: &str, errors: &str) -> OwnTest {
    OwnTest::broken(name, format!("{}\n{}", words::own_tests_do_not_compile(), text::printable(errors)))
}

pub fn tests_of(program: &OwnProgram, project: &Project) -> Result<Vec<OwnTest>> {
    let all = listed(program, &["--list", "--format=terse"], project)?;
    let ignored = listed(program, &["--list", "--format=terse", "--ignored"], project)?;
    let mut tests = Vec::new();
    for name in all {
        let is_ignored = ignored.contains(&name);
        let kind = OwnTestKind::Rust { program: program.clone(), name_in_crate: name.clone(), is_ignored };
        tests.push(OwnTest { name, kind });
    }
    Ok(tests)
}

/// The names that `program` lists when it is given `options`.
fn listed(program: &OwnProgram, options: &[&str], project: &Project) -> Result<Vec<String>> {
    let (_ending, listing) = start(program, options, project)?;
    let names = listing.lines().filter_map(|line| line.strip_suffix(": test"));
    Ok(names.map(str::to_owned).collect())
}

/// Each test has a process of its own, so that one that overflows its stack takes no other with it.
pub fn run(name: &str, name_in_crate: &str, program: &OwnProgram, project: &Project) -> Result<Finished> {
    let options =
        ["--exact", "--include-ignored", "--nocapture", "--test-threads=1", "--color=never", name_in_crate];
    let (ending, output) = start(program, &options, project)?;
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

fn start(program: &OwnProgram, options: &[&str], project: &Project) -> Result<(Ending, String)> {
    match program {
        OwnProgram::ByRustc(program) => program.run(options, &project.root, TIME_LIMIT),
        OwnProgram::ByCargo(path) => {
            // Without these, the test would inherit the variables that cargo has set for the runner.
            let mut variables = project.grader.teacher.package.variables.clone();
            variables.insert("CARGO_MANIFEST_DIR".to_owned(), project.root.to_string_lossy().into_owned());
            run_file(path, options, &project.root, &variables, TIME_LIMIT)
        }
    }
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
