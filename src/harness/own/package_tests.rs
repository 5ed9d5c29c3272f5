//! The `#[test]`s of a package that are no case of the sheet. The judge runs the others, so none runs twice.

use super::cargo::{CargoPackage, CargoTarget, TestBuild};
use super::rust_tests;
use super::test::{OwnProgram, OwnTest};
use crate::error::Result;
use crate::files;
use crate::harness::project::Project;
use crate::package::teacher::is_test_code;
use crate::rust::{Source, tokens};

pub fn find(project: &Project, source: &Source, package: &CargoPackage) -> Result<Vec<OwnTest>> {
    // Every kind of test has this word: in `#[test]`, or else in the `#[cfg(test)]` around it.
    let has_unit_tests = source.words().contains(&"test");
    let mut tests = Vec::new();
    for target in package.left_to_runner() {
        if target.is_file_of_tests() || has_unit_tests {
            tests.extend(tests_of(target, package, project)?);
        }
    }
    Ok(tests)
}

/// Whether the judge builds this same code of `tests/`, and so already shows what does not compile in it.
fn is_built_by_the_judge(root: &str, project: &Project) -> bool {
    let handed_out = &project.grader.teacher.public.files;
    let has_counted_test = project.counted_tests.iter().any(|test| test.root == root);
    if !handed_out.contains_key(root) || !has_counted_test {
        return false;
    }
    for (path, bytes) in handed_out.iter().filter(|(path, _)| is_test_code(path) || *path == root) {
        let on_disk = files::read(&project.root.join(path)).unwrap_or_default();
        if !is_same_code(path, &on_disk, bytes) {
            return false;
        }
    }
    true
}

/// The comments of a Rust file do not count, since a handout may have them in another language.
fn is_same_code(path: &str, one: &[u8], other: &[u8]) -> bool {
    let one = files::decode_leniently(one);
    let other = files::decode_leniently(other);
    if path.ends_with(".rs") { tokens::words(&one) == tokens::words(&other) } else { one == other }
}

fn tests_of(target: &CargoTarget, package: &CargoPackage, project: &Project) -> Result<Vec<OwnTest>> {
    let root = package.root_of(target);
    let program = match package.build_tests(target)? {
        TestBuild::Done(path) => OwnProgram::ByCargo(path),
        TestBuild::Refused { .. } if is_built_by_the_judge(&root, project) => return Ok(Vec::new()),
        TestBuild::Refused { errors } => return Ok(vec![rust_tests::not_compiled(&root, &errors)]),
    };
    let mut tests = rust_tests::tests_of(&program, project)?;
    tests.retain(|test| !is_counted(&test.name, &root, project));
    if target.is_file_of_tests() {
        for test in &mut tests {
            test.name = format!("{}::{}", target.name, test.name);
        }
    }
    Ok(tests)
}

/// Whether the test `name`, of the crate at `root`, is a case of the sheet.
fn is_counted(name: &str, root: &str, project: &Project) -> bool {
    // The teacher knows the one file of such a package as `starter.rs`.
    let has_one_crate = project.grader.teacher.package.is_one_file();
    let mut namesakes = project.counted_tests.iter().filter(|test| test.name_in_crate == name);
    namesakes.any(|test| has_one_crate || test.root == root)
}
