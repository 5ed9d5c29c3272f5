//! The cases that a student has added to `sheet/cases/`.

use std::cell::RefCell;

use super::test::{OwnTest, OwnTestKind};
use crate::error::Result;
use crate::files;
use crate::grader::{HandoutKind, Reference};
use crate::harness::finished::{Finished, TestResult};
use crate::harness::project::{ORIGINALS, Project, SHEET_FOLDER};
use crate::judge::Verdict;
use crate::report::{Status, text, wording};
use crate::rust::{self, Source};
use crate::sheet::document::Document;
use crate::sheet::{Case, Readers, slug};

pub fn find(project: &Project) -> Vec<OwnTest> {
    let reference = RefCell::new(project.grader.reference.consult());
    let readers = Readers { quote: &|text| reference.borrow_mut().parse(text), rust: rust::notation::read };
    let folder = format!("{SHEET_FOLDER}cases/");
    let case_files = files::read_all(&project.root.join(&folder)).unwrap_or_default();
    let mut tests = Vec::new();
    for (name, bytes) in case_files {
        let Some(stem) = name.strip_suffix(".toml") else { continue };
        let document = Document { path: format!("{folder}{name}"), text: files::decode_leniently(&bytes) };
        tests.extend(added_to(&document, stem, project, readers));
    }
    tests
}

/// The cases of `document` whose names the handout's file did not have. An edited case is not among them.
fn added_to(document: &Document, stem: &str, project: &Project, readers: Readers<'_>) -> Vec<OwnTest> {
    let sheet = &project.grader.sheet;
    let has_program =
        project.kind == HandoutKind::Package && project.grader.teacher.package.program.is_some();
    let handed_out = match project.material.document(&format!("{ORIGINALS}cases/{stem}.toml")) {
        Ok(original) if original.text == document.text => return Vec::new(),
        Ok(original) => sheet.own_cases(&original, readers, has_program).unwrap_or_default(),
        Err(_) => Vec::new(),
    };
    let prefix = format!("own::{}", slug(stem));
    let cases = match sheet.own_cases(document, readers, has_program) {
        Ok(cases) => cases,
        // A damaged file of the handout has its own notice, and is no fault of the code.
        Err(_) if !handed_out.is_empty() => return Vec::new(),
        Err(error) => return vec![OwnTest::broken(&prefix, error.to_string())],
    };
    let mut tests = Vec::new();
    for case in cases {
        let is_added = handed_out.iter().all(|original| original.name != case.name);
        if is_added {
            let name = format!("{prefix}::{}", slug(&case.name));
            tests.push(OwnTest { name, kind: OwnTestKind::Case(case) });
        }
    }
    tests
}

pub fn run(name: &str, case: &Case, project: &Project, source: &Source) -> Result<Finished> {
    let Some(outcome) = project.grader.try_cases(source, &[case])?.pop() else {
        return Ok(Finished::new(name, TestResult::ignored(wording::status(Status::BuildFailed))));
    };
    let result = match outcome.failure {
        None => TestResult::Passed,
        Some(failure) if failure.verdict == Verdict::Unchecked => TestResult::ignored(wording::unchecked()),
        Some(failure) => {
            // This message has the prints already.
            let message = text::failure(&failure.translated(&project.grader.sheet.translations));
            return Ok(Finished::new(name, TestResult::failed(message)));
        }
    };
    Ok(Finished { name: name.to_owned(), result, prints: outcome.prints })
}
