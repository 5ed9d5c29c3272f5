//! The student's `cargo test`: a short run that says what to do next.

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, FormatSetting, Trial};

use super::test::{self, Test, TestResult};
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::files;
use crate::grader::Grader;
use crate::judge::Verdict;
use crate::reference::Recording;
use crate::report::{QuestionReport, Report, Results, github, junit, text, wording};
use crate::sheet::course::Material;

/// Where a handout keeps the public part of its sheet.
pub const SHEET_FOLDER: &str = "sheet/";
/// Where it keeps what the reference answered when it was made.
pub const RECORDING: &str = ".tme/recording.txt";

/// Where it keeps the API's types, and the known mistakes' explanations and answers.
pub const KIT: &str = ".tme/kit.json";

/// How many failures are shown in full.
const SHOWN: usize = 3;

/// The `main` of a handout's test target: runs the public cases of `sheet` against `src/lib.rs`.
pub fn test_handout(sheet: &str) -> ExitCode {
    super::main(|mut arguments| {
        let root = root()?;
        let target = env::current_exe().ok().and_then(|test| Some(test.parent()?.parent()?.join("tme")));
        let material = Material::public_folder(sheet, &root, SHEET_FOLDER)?;
        let recording = files::decode(&files::read(&root.join(RECORDING))?).unwrap_or_default();
        let kit = serde_json::from_slice(&files::read(&root.join(KIT))?);
        let kit = kit.map_err(|cause| {
            Error::new(format!("{KIT} is damaged ({cause}): take it from a new copy of the handout"))
        })?;
        let mut grader = Grader::recorded(&material, Recording::read(&recording), kit, Cache::open(target)?)?;
        let tests = test::select(&mut grader.sheet, &arguments);
        if !tests.iter().any(|test| test.selected) {
            return Ok(libtest_mimic::run(&arguments, test::unrun(&tests)).exit_code());
        }
        let report = grader.grade("solution", &super::read_source(&root)?)?;
        let filtered = tests.iter().any(|test| !test.selected);
        let trials = trials(sheet, &tests, &report, &arguments);
        if !filtered && arguments.format.is_none() && !arguments.quiet {
            arguments.format = Some(FormatSetting::Terse);
        }
        // The verdicts are known: one thread keeps them in order.
        arguments.test_threads = Some(1);
        let conclusion = libtest_mimic::run(&arguments, trials);
        if arguments.format != Some(FormatSetting::Json) {
            anstream::print!("{}", github::for_log(&summary(&report, filtered, arguments.exact)));
        }
        if !arguments.exact {
            publish(&root, &Results::new(&grader.sheet, vec![report]), filtered)?;
        }
        Ok(conclusion.exit_code())
    })
}

/// Found when the tests run, since a handout may have been moved with its `target/`.
fn root() -> Result<PathBuf> {
    let start = env::var_os("CARGO_MANIFEST_DIR")
        .map_or_else(env::current_dir, |folder| Ok(folder.into()))
        .unwrap_or_default();
    let root = start.ancestors().find(|folder| folder.join(RECORDING).is_file());
    root.map(Path::to_owned)
        .ok_or_else(|| Error::new(format!("{RECORDING} is missing: take it from a new copy of the handout")))
}

/// A trial for each test, except that an untouched question is one trial, and so are the failures
/// of a question that are not shown. Asking for a format, or for one test, turns that off.
fn trials(sheet: &str, tests: &[Test], report: &Report, arguments: &Arguments) -> Vec<Trial> {
    let first = report.unfinished().map(|question| &question.id);
    let brief = arguments.format.is_none() && !arguments.exact && report.problem.is_none();
    let (selected, others): (Vec<&Test>, Vec<&Test>) = tests.iter().partition(|test| test.selected);
    let mut trials: Vec<Trial> = others.iter().map(|test| TestResult::Passed.trial(&test.name)).collect();
    for tests in selected.chunk_by(|left, right| left.question == right.question) {
        let question = &report.questions[tests[0].question];
        let is_first = first == Some(&question.id);
        let shown = if is_first { smallest(tests, report) } else { Vec::new() };
        // Named after a test that the filter lets through, where the question's own name is not.
        let whole = TestResult::Passed.trial(&format!("{sheet}::{}", question.id));
        let name_of = |test: &Test| {
            if arguments.is_filtered_out(&whole) { test.name.clone() } else { whole.name().to_owned() }
        };
        if brief && question.not_started() {
            let result = if is_first {
                TestResult::Failed(wording::NOT_STARTED.to_owned())
            } else {
                TestResult::Ignored(wording::NOT_STARTED)
            };
            trials.push(result.trial(&name_of(tests[0])));
            continue;
        }
        let mut counted = Vec::new();
        for test in tests {
            match test.result(report) {
                TestResult::Failed(_) if brief && !shown.contains(&&test.name) => counted.push(test),
                result => trials.push(result.trial(&test.name)),
            }
        }
        if let Some(test) = counted.first() {
            trials.push(
                TestResult::Failed(wording::counted(counted.len(), is_first, &test.name))
                    .trial(&name_of(test)),
            );
        }
    }
    trials
}

/// The names of the smallest failures, from as many groups as possible.
fn smallest<'a>(tests: &[&'a Test], report: &Report) -> Vec<&'a String> {
    let weighed = |test: &&'a Test| {
        let failure = test.failure(report)?;
        let rank = test.group(report)?.failures.iter().position(|other| other.case == failure.case)?;
        let idle = (
            matches!(failure.verdict, Verdict::Skipped | Verdict::Unchecked),
            failure.verdict == Verdict::NOT_STARTED,
        );
        Some(((idle, rank, failure.call.len()), &test.name))
    };
    let mut failures: Vec<_> = tests.iter().filter_map(weighed).collect();
    failures.sort();
    failures
        .into_iter()
        .filter(|(((skipped, _), ..), _)| !skipped)
        .take(SHOWN)
        .map(|(_, name)| name)
        .collect()
}

fn summary(report: &Report, filtered: bool, exact: bool) -> String {
    if exact {
        return text::problem(report);
    }
    let mut out = text::notes(report) + &text::problem(report) + &text::diagnoses(report);
    if filtered {
        let ran = report.questions.iter().filter(|question| question.tally().1 > 0);
        let line = |question: &QuestionReport| {
            format!("{}  {}: {}\n", question.id, question.title, wording::progress(question))
        };
        out.extend(ran.map(line));
        return out + &format!("\n{}\n\n", wording::FILTERED);
    }
    out + &format!(
        "{}\n{}\n{}\n\n",
        text::questions(report),
        wording::public_total(report),
        wording::next_step(report)
    )
}

/// For CI: `TME_JUNIT` names a file to write, and GitHub Actions announces itself.
fn publish(root: &Path, results: &Results, filtered: bool) -> Result<()> {
    if let Some(path) = env::var_os("TME_JUNIT").filter(|_| !filtered) {
        files::replace(&root.join(path), junit::junit(results).as_bytes())?;
    }
    if github::is_running() && !filtered {
        print!("{}", github::annotations(results, Path::new("")));
        github::publish_summary(results, wording::PUBLIC_ONLY)?;
    }
    Ok(())
}
