//! The author's `cargo test`: every case of a course, hidden and generated ones too.

use std::env;
use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::Arguments;

use super::test;
use crate::cache::Cache;
use crate::error::Result;
use crate::grader::Grader;
use crate::report::text;
use crate::rust::api::Api;
use crate::rust::{Source, survey};
use crate::sheet::course::{Course, Material};

/// The `main` of a test target: runs the cases of the course in `course` against its references,
/// or against the submission that `TME_SUBMISSION` names. Builds are kept in `cache`.
pub fn test_course(course: &Path, cache: &Path) -> ExitCode {
    super::main(|arguments| {
        let course = Course::Folder(course.to_owned());
        let submission =
            env::var_os("TME_SUBMISSION").map(|path| super::read_source(Path::new(&path))).transpose()?;
        let mut trials = Vec::new();
        for name in sheets(&course, submission.as_ref(), &arguments)? {
            let material = course.material(&name)?;
            let source = submission.clone().map_or_else(|| reference(&material), Ok)?;
            let mut grader = Grader::load(&material, Cache::open(Some(cache.to_owned()))?)?;
            grader.settle_expectations()?;
            let tests = test::select(&mut grader.sheet, &arguments);
            if !tests.iter().any(|test| test.selected) {
                trials.extend(test::unrun(&tests));
                continue;
            }
            grader.narrowed();
            grader.generate()?;
            let report = grader.grade("", &source)?;
            anstream::eprint!("{}", text::problem(&report));
            trials.extend(tests.iter().map(|test| test.result(&report).trial(&test.name)));
        }
        Ok(libtest_mimic::run(&arguments, trials).exit_code())
    })
}

/// The sheets worth opening: those that the submission imports and that the filter can match.
fn sheets(course: &Course, submission: Option<&Source>, arguments: &Arguments) -> Result<Vec<String>> {
    let mut names = course.sheets()?;
    let imported = |name: &String| {
        let api = || Api::read(&course.material(name).ok()?).ok();
        submission
            .is_some_and(|source| api().is_some_and(|api| survey::likeness(&source.texts(), &api).uses_sheet))
    };
    if names.iter().any(imported) {
        names.retain(imported);
    }
    if let Some(filter) = arguments.filter.as_ref().filter(|_| arguments.exact) {
        names.retain(|name| filter.starts_with(&format!("{name}::")));
    }
    Ok(names)
}

fn reference(material: &Material) -> Result<Source> {
    Ok(Source::single("solution.rs", material.document(&material.private("solution.rs"))?.text))
}
