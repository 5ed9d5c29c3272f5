//! All of a student's own tests, of either kind.

use super::test::{OwnTest, OwnTestKind};
use super::{cases, rust_tests};
use crate::error::Result;
use crate::harness::command_line::{CommandLine, Ignored};
use crate::harness::finished::{Finished, TestResult};
use crate::harness::project::Project;
use crate::rust::Source;

pub struct OwnTests {
    pub tests: Vec<OwnTest>,
}

impl OwnTests {
    pub fn find(project: &Project, source: &Source) -> Result<OwnTests> {
        let mut tests = rust_tests::find(project, source)?;
        tests.extend(cases::find(project));
        Ok(OwnTests { tests })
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
                OwnTestKind::Rust { program, .. } => rust_tests::run(name, program, project)?,
            };
            if !command_line.wants_prints {
                finished.prints.clear();
            }
            all.push(finished);
        }
        Ok(all)
    }
}
