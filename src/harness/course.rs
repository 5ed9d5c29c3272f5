//! The author's `cargo test`: every case of a course, hidden and generated ones too.

use std::env;
use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::FormatSetting;

use super::case_test::CaseTest;
use super::command_line::CommandLine;
use super::finished::Finished;
use super::start::start;
use super::{libtest, selection, source};
use crate::cache::Cache;
use crate::console;
use crate::course::{Course, CourseGrader, likeness};
use crate::error::{Error, Result};
use crate::language::Language;
use crate::report::{text, wording};
use crate::rust::Source;
use crate::rust::api::Api;

/// The `main` of a test target: runs the cases of the course in `course` against its references,
/// or against the submission that `TME_SUBMISSION` names. Builds are kept in `cache`.
pub fn test_course(course: &Path, cache: &Path) -> ExitCode {
    start(|| {
        let command_line = CommandLine::read()?;
        Language::choose(command_line.language, Language::default()).map_err(Error::new)?;
        command_line.set_up_console();
        if command_line.wants_help {
            console::print(&wording::lab::test_help());
            return Ok(ExitCode::SUCCESS);
        }
        run(&Course::Folder(course.to_owned()), cache, &command_line)
    })
}

fn run(course: &Course, cache: &Path, command_line: &CommandLine) -> Result<ExitCode> {
    let submission = match env::var_os("TME_SUBMISSION") {
        Some(path) => Some(source::read(Path::new(&path))?),
        None => None,
    };
    let mut selected = Vec::new();
    let mut filtered_out = Vec::new();
    let mut finished = Vec::new();
    for sheet in sheets(course, submission.as_ref(), command_line)? {
        let material = course.material(&sheet)?;
        let mut grader = CourseGrader::load(&material, Cache::open(Some(cache.to_owned()))?)?;
        grader.settle_expectations()?;
        let tests = selection::select(&mut grader.sheet, command_line);
        selected.extend(tests.selected_names());
        filtered_out.extend(tests.filtered_out_names());
        if !command_line.wants_list && !tests.selected.is_empty() {
            let source = match &submission {
                Some(submission) => submission.clone(),
                None => material.solution()?,
            };
            finished.extend(grade(grader, &source, &tests.selected)?);
        }
    }
    if command_line.wants_list {
        return libtest::list(&selected);
    }
    let format = command_line.format.unwrap_or(FormatSetting::Pretty);
    libtest::printout(&finished, &filtered_out, format)?.show(command_line)
}

/// Grades once, and reads the result of each test from that one report.
fn grade(mut grader: CourseGrader, source: &Source, tests: &[CaseTest]) -> Result<Vec<Finished>> {
    grader.narrowed();
    grader.generate()?;
    let report = grader.grade("", source)?;
    let shown = report.clone().translated(&grader.sheet.translations);
    console::eprint(&text::problem(&shown));
    Ok(tests.iter().map(|test| test.finish(&report, &shown)).collect())
}

/// The sheets worth opening: those that the submission imports, and that the filters can match.
fn sheets(course: &Course, submission: Option<&Source>, command_line: &CommandLine) -> Result<Vec<String>> {
    let mut sheets = course.sheets()?;
    if let Some(submission) = submission {
        let mut imported = sheets.clone();
        imported.retain(|sheet| imports(submission, course, sheet));
        if !imported.is_empty() {
            sheets = imported;
        }
    }
    // nextest starts one process for each test, with its whole name. That name starts with its sheet.
    if command_line.is_exact && !command_line.filters.is_empty() {
        sheets.retain(|sheet| {
            let prefix = format!("{sheet}::");
            command_line.filters.iter().any(|filter| filter.starts_with(&prefix))
        });
    }
    Ok(sheets)
}

fn imports(submission: &Source, course: &Course, sheet: &str) -> bool {
    let Ok(material) = course.material(sheet) else { return false };
    let Ok(api) = Api::read(&material) else { return false };
    let texts = submission.texts();
    likeness::likeness(&texts, &api).uses_sheet && !likeness::has_foreign_solution(&texts, &api)
}
