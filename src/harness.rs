//! `cargo test`: each case is a test. The cases run first, as in `tme grade`; a test only reads
//! its verdict from the report.

use std::collections::HashSet;
use std::env;
use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Completion, Trial};

use crate::error::{Error, Result};
use crate::files;
use crate::grader::{self, Grader};
use crate::report::{GroupReport, Report, text, wording};
use crate::run::cache::Cache;
use crate::run::compiler::Source;
use crate::sheet::course::{Course, Material};
use crate::sheet::{Case, Origin, Sheet, slug};

/// The `main` of a test target: runs the cases of the course in `course` against its references,
/// or against the submission that `TME_SUBMISSION` names. Builds are kept in `cache`.
pub fn test_course(course: &Path, cache: &Path) -> ExitCode {
    let arguments = Arguments::from_args();
    let trials = grader::on_deep_stack(|| {
        let course = Course::Folder(course.to_owned());
        let submission =
            env::var_os("TME_SUBMISSION").map(|path| read_source(Path::new(&path))).transpose()?;
        let mut trials = Vec::new();
        for name in sheets(&course, submission.as_ref(), &arguments)? {
            let material = course.material(&name)?;
            let source = submission.clone().map_or_else(|| reference(&material), Ok)?;
            let mut grader = Grader::open(&material, Cache::open(Some(cache.to_owned()))?)?;
            trials.extend(sheet_trials(&mut grader, &source, &arguments));
        }
        Ok(trials)
    });
    trials.map_or_else(Error::exit, |trials| libtest_mimic::run(&arguments, trials).exit_code())
}

/// The sheets worth opening: those that the submission imports and that the filter can match.
fn sheets(course: &Course, submission: Option<&Source>, arguments: &Arguments) -> Result<Vec<String>> {
    let mut names = course.sheets()?;
    let imported = |name: &String| {
        let mut files = submission.iter().flat_map(|source| source.files.values());
        files.any(|bytes| String::from_utf8_lossy(bytes).contains(&format!("{name}::")))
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

fn read_source(path: &Path) -> Result<Source> {
    if !path.is_dir() {
        return Ok(Source::single(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            files::read(path)?,
        ));
    }
    let (folder, prefix) =
        if path.join("src/lib.rs").is_file() { (path.join("src"), "src/") } else { (path.to_owned(), "") };
    let files = files::read_all(&folder)?.into_iter().map(|(name, bytes)| (format!("{prefix}{name}"), bytes));
    Ok(Source { root: format!("{prefix}lib.rs"), files: files.collect() })
}

/// A case as a test.
struct Test {
    name: String,
    question: String,
    group: String,
    case: Case,
}

fn tests(sheet: &Sheet) -> Vec<Test> {
    let (mut tests, mut taken) = (Vec::new(), HashSet::new());
    for question in &sheet.questions {
        for group in &question.groups {
            let mut hidden = (1..).map(|rank| format!("hidden_{rank}"));
            for case in &group.cases {
                let last = if case.origin == Origin::Public { Some(slug(&case.name)) } else { hidden.next() };
                let mut name = format!(
                    "{}::{}::{}::{}",
                    sheet.name,
                    question.id,
                    slug(&group.name),
                    last.unwrap_or_default()
                );
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
                tests.push(Test {
                    name,
                    question: question.id.clone(),
                    group: group.name.clone(),
                    case: case.clone(),
                });
            }
        }
    }
    tests
}

fn sheet_trials(grader: &mut Grader, source: &Source, arguments: &Arguments) -> Vec<Trial> {
    let blank = |test: &Test| Trial::test(&test.name, || Ok(()));
    let tests = tests(&grader.sheet);
    let selected = |test: &Test| !arguments.list && !arguments.is_filtered_out(&blank(test));
    let mut keep = tests.iter().map(selected);
    for group in grader.sheet.questions.iter_mut().flat_map(|question| &mut question.groups) {
        group.cases.retain(|_| keep.next() == Some(true));
    }
    if !tests.iter().any(selected) {
        return tests.iter().map(blank).collect();
    }
    let report = grader.grade("", source);
    anstream::eprint!("{}", text::problem(&report));
    let (mut trials, mut rank) = (Vec::new(), 0);
    for test in &tests {
        rank = if test.case.origin == Origin::Hidden { rank + usize::from(selected(test)) } else { 0 };
        let outcome =
            outcome(&report, test, rank).map_err(|text| anstream::adapter::strip_str(&text).to_string());
        trials.push(Trial::ignorable_test(&test.name, || Ok(outcome?)));
    }
    trials
}

/// `rank` is that of a hidden case among those of its group that ran.
fn outcome(report: &Report, test: &Test, rank: usize) -> Result<Completion, String> {
    let mut questions = report.questions.iter().filter(|question| question.id == test.question);
    let found = questions.find_map(|question| {
        Some((question, question.groups.iter().find(|group| group.name == test.group)?))
    });
    let Some((question, group)) = found else { return Err(wording::status(report.status).to_owned()) };
    let failure = match test.case.origin {
        Origin::Public => {
            group.failures.iter().find(|failure| failure.case == test.case.name).map(text::failure)
        }
        Origin::Hidden => {
            group.hidden_failures.contains(&rank).then(|| format!("  {}", wording::HIDDEN_CASE))
        }
    };
    match failure {
        None => Ok(Completion::Completed),
        Some(_) if question.optional && GroupReport::not_started(group) => {
            Ok(Completion::ignored_with(wording::NOT_STARTED))
        }
        Some(failure) => Err(text::field(wording::HINT, &group.hint) + &failure),
    }
}
