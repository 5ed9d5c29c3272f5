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
use crate::report::{Report, text, wording};
use crate::run::cache::Cache;
use crate::run::compiler::Source;
use crate::sheet::course::{Course, Material};
use crate::sheet::{Origin, Sheet, slug};

/// The `main` of a test target: runs the cases of the course in `course` against its references,
/// or against the submission that `TME_SUBMISSION` names. Builds are kept in `cache`.
pub fn test_course(course: &Path, cache: &Path) -> ExitCode {
    crate::run::launch::intercept();
    let arguments = Arguments::from_args();
    let trials = grader::on_deep_stack(|| {
        let course = Course::Folder(course.to_owned());
        let submission =
            env::var_os("TME_SUBMISSION").map(|path| read_source(Path::new(&path))).transpose()?;
        let mut trials = Vec::new();
        for name in sheets(&course, submission.as_ref(), &arguments)? {
            let material = course.material(&name)?;
            let source = submission.clone().map_or_else(|| reference(&material), Ok)?;
            let mut grader = Grader::load(&material, Cache::open(Some(cache.to_owned()))?)?;
            let tests = select(&mut grader.sheet, &arguments)?;
            let report = if tests.iter().any(|test| test.selected) {
                grader.narrowed();
                grader.generate()?;
                Some(grader.try_grade("", &source)?)
            } else {
                None
            };
            anstream::eprint!("{}", report.as_ref().map(text::problem).unwrap_or_default());
            trials.extend(tests.iter().map(|test| test.trial(report.as_ref())));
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

struct Test {
    name: String,
    selected: bool,
    /// The indices of its question and its group.
    place: (usize, usize),
    subject: Subject,
}

enum Subject {
    Public(String),
    /// By its rank among those of its group that run.
    Hidden(usize),
    /// All the generated cases of a group are one test.
    Generated,
}

/// Names the tests, and leaves in `sheet` only the cases of those that are to run.
fn select(sheet: &mut Sheet, arguments: &Arguments) -> Result<Vec<Test>> {
    sheet.require_expectations()?;
    let (mut tests, mut taken) = (Vec::new(), HashSet::new());
    for (question_index, question) in sheet.questions.iter_mut().enumerate() {
        for (group_index, group) in question.groups.iter_mut().enumerate() {
            let prefix = format!("{}::{}::{}", sheet.name, question.id, slug(&group.name));
            let mut add = |last: &str, subject: Subject| {
                let mut name = format!("{prefix}::{last}");
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
                let selected = !arguments.list && !arguments.is_filtered_out(&Trial::test(&name, || Ok(())));
                tests.push(Test { name, selected, place: (question_index, group_index), subject });
                selected
            };
            let (mut hidden, mut kept) = (0, 0);
            group.cases.retain(|case| {
                if case.origin == Origin::Public {
                    return add(&slug(&case.name), Subject::Public(case.name.clone()));
                }
                hidden += 1;
                let selected = add(&format!("hidden_{hidden}"), Subject::Hidden(kept + 1));
                kept += usize::from(selected);
                selected
            });
            if group.generated > 0 && !add("generated", Subject::Generated) {
                group.generated = 0;
            }
        }
    }
    Ok(tests)
}

impl Test {
    fn trial(&self, report: Option<&Report>) -> Trial {
        let outcome = report.map_or(Ok(Completion::ignored()), |report| self.outcome(report));
        let outcome = outcome.map_err(|text| anstream::adapter::strip_str(&text).to_string());
        Trial::ignorable_test(&self.name, || Ok(outcome?))
    }

    fn outcome(&self, report: &Report) -> Result<Completion, String> {
        let question = &report.questions[self.place.0];
        let group = question.groups.get(self.place.1).ok_or(wording::status(report.status))?;
        let shown = |case: Option<&String>| {
            group.failures.iter().find(|failure| failure.case.as_ref() == case).map(text::failure)
        };
        let failure = match &self.subject {
            Subject::Public(case) => shown(Some(case)),
            Subject::Hidden(rank) => {
                group.hidden_failures.contains(rank).then(|| format!("  {}", wording::HIDDEN_CASE))
            }
            Subject::Generated if group.generated.failed == 0 => None,
            Subject::Generated => {
                shown(None).or(Some(format!("  {}", wording::generated_failures(group.generated.failed))))
            }
        };
        match failure {
            None => Ok(Completion::Completed),
            Some(_) if question.optional && group.not_started() => {
                Ok(Completion::ignored_with(wording::NOT_STARTED))
            }
            Some(failure) => Err(text::field(wording::HINT, &group.hint) + &failure),
        }
    }
}
