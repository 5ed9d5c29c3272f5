//! A student's own `#[test]`s and cases. They earn nothing, and never hide the sheet's report.

use std::cell::RefCell;
use std::collections::HashSet;
use std::time::Duration;

use super::arguments::{Arguments, Ignored};
use super::libtest::{Finished, TestResult};
use super::project::{NOTATION, ORIGINALS, Project, SHEET_FOLDER};
use crate::error::Result;
use crate::files;
use crate::grader::Reference;
use crate::judge::Verdict;
use crate::report::wording::lab as words;
use crate::report::{text, wording};
use crate::run::{Ending, Program};
use crate::rust::rustc::Compiled;
use crate::rust::{self, Source, diagnostic};
use crate::sheet::document::Document;
use crate::sheet::{Case, Readers, function, slug};

const LIMIT: Duration = Duration::from_secs(10);

pub struct OwnTest {
    pub name: String,
    kind: Kind,
}

enum Kind {
    Rust {
        is_ignored: bool,
    },
    Case(Case),
    /// It stands for tests that cannot be read, and fails under any filter.
    Broken(String),
}

#[derive(Default)]
pub struct OwnTests {
    pub tests: Vec<OwnTest>,
    program: Option<Program>,
}

impl OwnTest {
    pub fn function(&self) -> Option<&str> {
        if let Kind::Case(case) = &self.kind { Some(function(&case.judgement.call)) } else { None }
    }

    pub fn is_selected(&self, arguments: &Arguments) -> bool {
        let is_wanted =
            arguments.ignored != Ignored::Only || matches!(self.kind, Kind::Rust { is_ignored: true });
        let is_urgent = matches!(self.kind, Kind::Broken(_)) && !arguments.is_exact;
        is_wanted && (is_urgent || arguments.selects(&self.name, self.function()))
    }
}

impl OwnTests {
    pub fn find(project: &Project, source: &Source) -> Result<OwnTests> {
        let mut own = OwnTests::default();
        let notation = Document::read(&project.root.join(NOTATION))?.text;
        match project.grader.compiler.own_tests(source, &notation, project.grader.wants_backtraces)? {
            Some(Compiled::Done(program)) => {
                let list = |more: &[&str]| {
                    let (_, listing) =
                        program.run(&[&["--list", "--format=terse"], more].concat(), &project.root, LIMIT)?;
                    Ok::<Vec<String>, _>(
                        listing
                            .lines()
                            .filter_map(|line| line.strip_suffix(": test"))
                            .map(str::to_owned)
                            .collect(),
                    )
                };
                let (all, ignored) = (list(&[])?, list(&["--ignored"])?);
                own.tests.extend(
                    all.into_iter().map(|name| OwnTest {
                        kind: Kind::Rust { is_ignored: ignored.contains(&name) },
                        name,
                    }),
                );
                own.program = Some(program);
            }
            Some(Compiled::Refused(errors)) => {
                let message = format!(
                    "{}\n{}",
                    words::own_tests_do_not_compile(),
                    text::printable(&diagnostic::rendered(&errors))
                );
                own.tests.push(OwnTest { name: "own::tests".to_owned(), kind: Kind::Broken(message) });
            }
            Some(Compiled::OverLimit) | None => {}
        }
        own.tests.extend(cases(project));
        Ok(own)
    }

    pub fn run(&self, project: &Project, source: &Source, arguments: &Arguments) -> Result<Vec<Finished>> {
        let mut finished = Vec::new();
        for test in self.tests.iter().filter(|test| test.is_selected(arguments)) {
            let (result, prints) = match (&test.kind, &self.program) {
                (Kind::Broken(message), _) => (TestResult::Failed(message.clone()), String::new()),
                (Kind::Case(case), _) => run_case(project, source, case)?,
                (Kind::Rust { is_ignored }, Some(program))
                    if !is_ignored || arguments.ignored != Ignored::Left =>
                {
                    run_test(project, program, &test.name)?
                }
                (Kind::Rust { .. }, _) => (TestResult::Ignored(String::new()), String::new()),
            };
            finished.push(Finished {
                name: test.name.clone(),
                result,
                prints: if arguments.shows_prints { prints } else { String::new() },
            });
        }
        Ok(finished)
    }
}

/// Each in a process of its own, so that one that overflows its stack takes no other with it.
fn run_test(project: &Project, program: &Program, name: &str) -> Result<(TestResult, String)> {
    let options = ["--exact", "--include-ignored", "--nocapture", "--test-threads=1", "--color=never", name];
    let (ending, output) = program.run(&options, &project.root, LIMIT)?;
    let output =
        output.replace("note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace\n", "");
    // What lies between libtest's own lines.
    let own = output.split_once(" ... ").map_or(&*output, |(_, rest)| rest);
    let own = ["ok\n\ntest result", "FAILED\n\nfailures"]
        .iter()
        .find_map(|end| own.rsplit_once(end))
        .map_or(own, |(own, _)| own)
        .trim();
    Ok(match ending {
        Ending::Success => (TestResult::Passed, own.to_owned()),
        Ending::Failure => (TestResult::Failed(text::printable(own)), String::new()),
        Ending::TimeLimit => {
            let message = format!("{}\n{}", words::own_test_timed_out(LIMIT.as_secs()), text::printable(own));
            (TestResult::Failed(message), String::new())
        }
    })
}

fn run_case(project: &Project, source: &Source, case: &Case) -> Result<(TestResult, String)> {
    let Some(trial) = project.grader.try_cases(source, &[case])?.pop() else {
        return Ok((
            TestResult::Ignored(wording::status(crate::report::Status::BuildFailed).to_owned()),
            String::new(),
        ));
    };
    Ok(match trial.failure {
        None => (TestResult::Passed, trial.prints),
        Some(failure) if failure.verdict == Verdict::Unchecked => {
            (TestResult::Ignored(wording::unchecked()), trial.prints)
        }
        Some(failure) => (
            TestResult::Failed(text::failure(&failure.translated(&project.grader.sheet.translations))),
            String::new(),
        ),
    })
}

/// Those of the files in `sheet/cases/` that the handout did not have. One that was edited is not among them.
fn cases(project: &Project) -> Vec<OwnTest> {
    let (sheet, folder) = (&project.grader.sheet, format!("{SHEET_FOLDER}cases/"));
    let reference = RefCell::new(project.grader.reference.consult());
    let readers = Readers { quote: &|text| reference.borrow_mut().parse(text), rust: rust::notation::read };
    let mut tests = Vec::new();
    for (name, bytes) in files::read_all(&project.root.join(&folder)).unwrap_or_default() {
        let original = project.material.document(&format!("{ORIGINALS}cases/{name}")).ok();
        let document = Document { path: format!("{folder}{name}"), text: files::decode_leniently(&bytes) };
        let Some(stem) = name
            .strip_suffix(".toml")
            .filter(|_| original.as_ref().is_none_or(|original| original.text != document.text))
        else {
            continue;
        };
        let known =
            original.and_then(|original| sheet.own_cases(&original, readers).ok()).unwrap_or_default();
        let known = HashSet::<&String>::from_iter(known.iter().map(|case| &case.name));
        match sheet.own_cases(&document, readers) {
            Ok(cases) => {
                tests.extend(cases.into_iter().filter(|case| !known.contains(&case.name)).map(|case| {
                    OwnTest {
                        name: format!("own::{}::{}", slug(stem), slug(&case.name)),
                        kind: Kind::Case(case),
                    }
                }))
            }
            // A damaged file of the handout has its own notice, and is no fault of the code.
            Err(_) if !known.is_empty() => {}
            Err(error) => tests.push(OwnTest {
                name: format!("own::{}", slug(stem)),
                kind: Kind::Broken(error.to_string()),
            }),
        }
    }
    tests
}
