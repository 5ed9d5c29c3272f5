//! All of a student's own tests, of either kind.

use super::cargo::CargoPackage;
use super::test::{OwnTest, OwnTestKind};
use super::{cases, package_tests, rust_tests};
use crate::error::Result;
use crate::grader::HandoutKind;
use crate::harness::command_line::{CommandLine, Ignored};
use crate::harness::finished::{Finished, TestResult};
use crate::harness::project::Project;
use crate::rust::Source;

pub struct OwnTests {
    pub tests: Vec<OwnTest>,
    /// Whether the package has other programs of tests, which cargo runs by itself after the runner.
    pub cargo_runs_others: bool,
}

impl OwnTests {
    pub fn find(project: &Project, source: &Source) -> Result<OwnTests> {
        let mut own = OwnTests { tests: Vec::new(), cargo_runs_others: false };
        if project.kind == HandoutKind::Calls {
            own.tests = rust_tests::find(project, source)?;
        } else {
            let package = CargoPackage::read(&project.root)?;
            own.tests = package_tests::find(project, source, &package)?;
            own.cargo_runs_others = package.runs_other_tests();
        }
        own.tests.extend(cases::find(project));
        Ok(own)
    }

    pub fn selected_names(&self, command_line: &CommandLine) -> Vec<String> {
        let selected = self.tests.iter().filter(|test| test.is_selected(command_line));
        selected.map(|test| test.name.clone()).collect()
    }

    pub fn filtered_out_names(&self, command_line: &CommandLine) -> Vec<String> {
        let filtered_out = self.tests.iter().filter(|test| !test.is_selected(command_line));
        filtered_out.map(|test| test.name.clone()).collect()
    }

    /// Runs those that are selected.
    pub fn run(
        &self,
        project: &Project,
        source: &Source,
        command_line: &CommandLine,
    ) -> Result<Vec<Finished>> {
        let mut all = Vec::new();
        for test in self.tests.iter().filter(|test| test.is_selected(command_line)) {
            let name = &test.name;
            let mut finished = match &test.kind {
                OwnTestKind::Broken { message } => Finished::new(name, TestResult::failed(message)),
                OwnTestKind::Case(case) => cases::run(name, case, project, source)?,
                OwnTestKind::Rust { is_ignored: true, .. } if command_line.ignored == Ignored::NotRun => {
                    Finished::new(name, TestResult::Ignored { reason: None })
                }
                OwnTestKind::Rust { program, name_in_crate, .. } => {
                    rust_tests::run(name, name_in_crate, program, project)?
                }
            };
            if !command_line.wants_prints {
                finished.prints.clear();
            }
            all.push(finished);
        }
        Ok(all)
    }
}
