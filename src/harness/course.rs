//! The author's `cargo test`: every case of a course, hidden and generated ones too.

use std::env;
use std::path::Path;
use std::process::ExitCode;

use super::arguments::{Arguments, Format};
use super::{libtest, source, test};
use crate::cache::Cache;
use crate::console;
use crate::course::Course;
use crate::course::CourseGrader;
use crate::course::likeness;
use crate::error::{Error, Result};
use crate::language::Language;
use crate::report::{text, wording};
use crate::rust::Source;
use crate::rust::api::Api;
use crate::sheet::Material;

/// The `main` of a test target: runs the cases of the course in `course` against its references,
/// or against the submission that `TME_SUBMISSION` names. Builds are kept in `cache`.
pub fn test_course(course: &Path, cache: &Path) -> ExitCode {
    super::main(|| {
        let arguments = Arguments::read()?;
        Language::choose(arguments.language, Language::default()).map_err(Error::new)?;
        if arguments.wants_help {
            console::print(&wording::lab::test_help());
            return Ok(ExitCode::SUCCESS);
        }
        let course = Course::Folder(course.to_owned());
        let submission =
            env::var_os("TME_SUBMISSION").map(|path| source::read(Path::new(&path))).transpose()?;
        let (mut names, mut finished, mut filtered) = (Vec::new(), Vec::new(), 0);
        for name in sheets(&course, submission.as_ref(), &arguments)? {
            let material = course.material(&name)?;
            let source = submission.clone().map_or_else(|| reference(&material), Ok)?;
            let mut grader = CourseGrader::load(&material, Cache::open(Some(cache.to_owned()))?)?;
            grader.settle_expectations()?;
            let (tests, others): (Vec<_>, Vec<_>) =
                test::select(&mut grader.sheet, &arguments).into_iter().partition(|test| test.selected);
            filtered += others.len();
            names.extend(tests.iter().map(|test| test.name.clone()));
            if arguments.lists || tests.is_empty() {
                continue;
            }
            grader.narrowed();
            grader.generate()?;
            let report = grader.grade("", &source)?;
            let shown = report.clone().translated(&grader.sheet.translations);
            console::eprint(&text::problem(&shown));
            finished.extend(tests.iter().map(|test| test.finish(&report, &shown, true)));
        }
        if arguments.lists {
            return Ok(libtest::list(names.iter().map(String::as_str)));
        }
        libtest::show(
            &arguments,
            &libtest::all(&finished, filtered, arguments.format.unwrap_or(Format::Pretty)),
        )?;
        Ok(libtest::exit_code(&finished))
    })
}

/// The sheets worth opening: those that the submission imports and that the filter can match.
fn sheets(course: &Course, submission: Option<&Source>, arguments: &Arguments) -> Result<Vec<String>> {
    let mut names = course.sheets()?;
    let imported = |name: &String| {
        let api = || Api::read(&course.material(name).ok()?).ok();
        submission.is_some_and(|source| {
            api().is_some_and(|api| likeness::likeness(&source.texts(), &api).uses_sheet)
        })
    };
    if names.iter().any(imported) {
        names.retain(imported);
    }
    if arguments.is_exact && !arguments.filters.is_empty() {
        names.retain(|name| arguments.filters.iter().any(|filter| filter.starts_with(&format!("{name}::"))));
    }
    Ok(names)
}

fn reference(material: &Material) -> Result<Source> {
    Ok(Source::single("solution.rs", material.document(&material.private("solution.rs"))?.text))
}
