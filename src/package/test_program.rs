//! The tests of one crate, built against a submission.

use std::collections::{BTreeMap, BTreeSet};

use super::as_written;
use super::cutting::{self, Omission};
use super::splice::Splice;
use super::test_files::TestFile;
use crate::error::Result;
use crate::files::Files;
use crate::run::{Execution, Input, Program};
use crate::rust::diagnostic::Diagnostic;
use crate::rust::rustc::Compiled;
use crate::rust::{Source, tokens};
use crate::sheet::Budget;

/// rustc reports errors phase by phase, and each round of cuts lets it reach the next.
const ROUNDS: usize = 12;
/// The list of a crate's tests may be this long.
const LISTING_BYTES: usize = 16 << 20;

pub struct TestProgram {
    /// `None` if no cut makes it build.
    program: Option<Program>,
    /// The teacher's text in it.
    pub files: Vec<TestFile>,
    /// The tests that it can run: the name of each in the teacher's crate, then its name in this program.
    pub names: BTreeMap<String, String>,
    /// Whether rustc ran into its limits.
    pub is_over_limit: bool,
    /// How the names of the tests start whose module the student has not declared.
    without_a_module: Vec<String>,
    omissions: Vec<Omission>,
    /// The errors that no cut took away.
    errors: Vec<Diagnostic>,
}

/// What a program of tests is built from.
pub(super) struct TestSource<'a> {
    pub source: Source,
    pub files: Vec<TestFile>,
    /// `None` unless the teacher's tests are among the student's code.
    pub splice: Option<Splice<'a>>,
    /// The last names of the sheet's tests.
    pub known: Vec<&'a str>,
}

impl TestProgram {
    pub(super) fn build(
        mut tests: TestSource<'_>,
        budget: Budget,
        compile: impl Fn(&Source) -> Result<Compiled<Program>>,
    ) -> Result<TestProgram> {
        let mut built = TestProgram::refused(Vec::new());
        for _ in 0..ROUNDS {
            for file in &tests.files {
                tests.source.files.insert(file.path.clone(), file.text.clone().into_bytes());
            }
            built.errors.clear();
            match compile(&tests.source)? {
                Compiled::Done(program) => built.program = Some(program),
                Compiled::Refused(errors) => built.errors = errors,
                Compiled::OverLimit => built.is_over_limit = true,
            }
            let omissions = cutting::cut(&mut tests.files, &built.errors, &tests.known);
            if omissions.is_empty() {
                break;
            }
            built.omissions.extend(omissions);
        }
        if let Some(program) = &built.program {
            let all = listing(program, budget)?;
            built.names = match &tests.splice {
                Some(splice) => splice.teachers_tests(&all),
                None => all.into_iter().map(|name| (name.clone(), name)).collect(),
            };
        }
        built.without_a_module = tests.splice.as_ref().map(Splice::without_a_module).unwrap_or_default();
        built.files = tests.files;
        Ok(built)
    }

    /// None of its tests can run, for these `errors`.
    pub(super) fn refused(errors: Vec<Diagnostic>) -> TestProgram {
        TestProgram {
            program: None,
            files: Vec::new(),
            names: BTreeMap::new(),
            is_over_limit: false,
            without_a_module: Vec::new(),
            omissions: Vec::new(),
            errors,
        }
    }

    pub(super) fn over_limit() -> TestProgram {
        TestProgram { is_over_limit: true, ..TestProgram::refused(Vec::new()) }
    }

    /// The program that runs the test `name`, or what rustc says against that test.
    pub fn with_test(&self, name: &str) -> Result<&Program, String> {
        if let Some(program) = &self.program
            && self.names.contains_key(name)
            && !self.may_be_the_students(name)
        {
            return Ok(program);
        }
        // What rustc says of the test would hide that its whole module is missing, so nothing is quoted.
        if self.without_a_module.iter().any(|module| name.starts_with(module)) {
            return Err(String::new());
        }
        match cutting::cause(&self.omissions, last_name(name)) {
            Some(error) => Err(as_written::message(&error.rendered, &self.files)),
            None => Err(self.first_error().unwrap_or_default()),
        }
    }

    /// Whether the built test `name` may not be the teacher's. That is so if the teacher's gave way to something of
    /// the student's with the same name, or if it was taken out. Two modules may each have a test of one name, so
    /// it counts as taken out only if that name is nowhere left in the teacher's text.
    fn may_be_the_students(&self, name: &str) -> bool {
        if name.split("::").any(|part| cutting::was_displaced(&self.omissions, part)) {
            return true;
        }
        let name = last_name(name);
        let was_omitted = cutting::cause(&self.omissions, name).is_some();
        was_omitted && !self.files.iter().any(|file| tokens::words(&file.text).contains(&name))
    }

    /// `None` if all of it compiles.
    pub fn first_error(&self) -> Option<String> {
        let omitted = self.omissions.iter().map(|omission| &omission.error);
        let error = self.errors.iter().chain(omitted).next()?;
        Some(as_written::message(&error.rendered, &self.files))
    }
}

/// `three` in `area::tests::three`.
pub fn last_name(test: &str) -> &str {
    test.rsplit("::").next().unwrap_or(test)
}

/// The names of all the tests that `program` has.
fn listing(program: &Program, budget: Budget) -> Result<BTreeSet<String>> {
    let arguments = ["--list".to_owned(), "--format=terse".to_owned()];
    let execution = Execution {
        arguments: &arguments,
        input: Input::Text(""),
        files: &Files::new(),
        variables: &[],
        budget: Budget { answer: LISTING_BYTES, ..budget },
    };
    let listing = program.execute(&execution)?.stdout;
    Ok(listing.lines().filter_map(|line| line.strip_suffix(": test")).map(str::to_owned).collect())
}
