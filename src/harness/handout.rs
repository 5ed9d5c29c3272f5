//! The student's `cargo test`: a short run that says what to do next.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::ExitCode;
use std::{env, thread};

use super::arguments::{Arguments, Format};
use super::libtest::{self, Finished};
use super::own::OwnTests;
use super::project::Project;
use super::screen;
use super::test::{self, Test};
use crate::error::{Error, Result};
use crate::report::wording::{self, lab as words};
use crate::report::{Report, Results, github, junit, text};
use crate::rust::Source;
use crate::{console, files, stack};

/// How many faults are shown in full.
const SHOWN: usize = 3;

/// The `main` of a handout's test target: runs the public cases of `sheet` against `src/lib.rs`.
pub fn test_handout(sheet: &str) -> ExitCode {
    super::main(|| {
        let arguments = Arguments::read();
        let mut project =
            Project::open(sheet, arguments.as_ref().ok().and_then(|arguments| arguments.language))?;
        // Read again, so that a fault is told in the language that is now known.
        let arguments = arguments.or_else(|_| Arguments::read())?;
        if arguments.wants_help {
            console::print(&words::test_help());
            return Ok(ExitCode::SUCCESS);
        }
        let (tests, source) = (test::select(&mut project.grader.sheet, &arguments), project.source()?);
        let is_needed = !arguments.lists && tests.iter().any(|test| test.selected);
        let (report, own) = thread::scope(|scope| {
            let own = scope.spawn(|| stack::on_deep_stack(|| OwnTests::find(&project, &source)));
            let report = is_needed.then(|| project.grader.grade("solution", &source)).transpose();
            (report, own.join().expect("it catches its panics"))
        });
        Run { project: &project, arguments, source, tests, own: own? }.finish(report?)
    })
}

struct Run<'a> {
    project: &'a Project,
    arguments: Arguments,
    source: Source,
    tests: Vec<Test>,
    own: OwnTests,
}

impl Run<'_> {
    fn finish(&self, report: Option<Report>) -> Result<ExitCode> {
        let Run { project, arguments, source, tests, own } = self;
        if arguments.lists {
            let own =
                own.tests.iter().filter(|test| test.is_selected(arguments)).map(|test| test.name.as_str());
            return Ok(libtest::list(own.chain(self.selected().map(|test| test.name.as_str()))));
        }
        self.require_matches()?;
        let format = arguments.format.or(arguments.is_exact.then_some(Format::Pretty));
        let mut finished = own.run(project, source, arguments)?;
        let own_count = finished.len();
        let shown = report.clone().map(|report| report.translated(&project.grader.sheet.translations));
        if let Some((report, shown)) = report.as_ref().zip(shown.as_ref()) {
            finished.extend(self.selected().map(|test| test.finish(report, shown, format.is_some())));
            self.add_prints(&mut finished[own_count..], format)?;
        }
        let left_out = tests.len() + own.tests.len() - finished.len();
        let is_whole = tests.iter().all(|test| test.selected);
        let mut out = match format {
            Some(format) => libtest::all(&finished, left_out, format),
            None => self.brief(&finished, own_count, left_out, shown.as_ref()),
        };
        match (&shown, format) {
            (None, _) | (_, Some(Format::Json)) => {}
            (Some(shown), _) if arguments.is_exact => out += &text::problem(shown),
            (Some(shown), _) => {
                out.extend(format.map(|_| screen::faults(shown, 0).0));
                out += &project.changed_files();
                out += &if is_whole { screen::standing(shown) } else { screen::partial_standing(shown) };
            }
        }
        libtest::show(arguments, &out)?;
        if let Some(report) = report.filter(|_| is_whole) {
            publish(&project.root, &Results::new(&project.grader.sheet, vec![report]).for_display())?;
        }
        Ok(libtest::exit_code(&finished))
    }

    fn selected(&self) -> impl Iterator<Item = &Test> {
        self.tests.iter().filter(|test| test.selected)
    }

    /// A filter that matches nothing would make a green run.
    fn require_matches(&self) -> Result<()> {
        let Run { project, arguments, tests, own, .. } = self;
        let is_known = |filter: &str| {
            tests.iter().any(|test| arguments.matches(filter, &test.name, test.function.as_deref()))
                || own.tests.iter().any(|test| arguments.matches(filter, &test.name, test.function()))
        };
        let Some(unknown) = arguments.filters.iter().find(|filter| !is_known(filter)) else { return Ok(()) };
        let sheet = &project.grader.sheet;
        let catalog =
            sheet.translations.get(&crate::language::Language::current()).cloned().unwrap_or_default();
        let mut lines = vec![words::no_such_test(unknown)];
        lines.extend(
            sheet
                .questions
                .iter()
                .map(|question| format!("{}  {}", question.id, catalog.translate(&question.title))),
        );
        let functions = BTreeSet::from_iter(tests.iter().filter_map(|test| test.function.as_deref()));
        lines.push(wording::titled(&words::functions(), &Vec::from_iter(functions).join(", ")));
        let names = Vec::from_iter(own.tests.iter().map(|test| test.name.as_str()));
        lines.extend((!names.is_empty()).then(|| wording::titled(&words::own_tests(), &names.join(", "))));
        Err(Error::new(lines.join("\n  ")))
    }

    /// For `--nocapture`. A report has only those of failures, so the cases are asked again.
    fn add_prints(&self, finished: &mut [Finished], format: Option<Format>) -> Result<()> {
        if self.arguments.shows_prints {
            let cases = Vec::from_iter(self.project.grader.sheet.cases());
            let wanted =
                finished.iter_mut().zip(cases).filter(|(test, _)| format.is_none() || !test.has_failed());
            let (tests, cases): (Vec<_>, Vec<_>) = wanted.unzip();
            let trials = self.project.grader.try_cases(&self.source, &cases)?;
            tests.into_iter().zip(trials).for_each(|(test, trial)| test.prints = trial.prints);
        }
        Ok(())
    }

    /// The first `own_count` tests are the student's own.
    fn brief(
        &self,
        finished: &[Finished],
        own_count: usize,
        left_out: usize,
        report: Option<&Report>,
    ) -> String {
        let (own, cases) = finished.split_at(own_count);
        let mut out = format!("\n{}", libtest::prints(finished));
        let [_, failed, _] = libtest::counts(cases);
        if failed == 0 && !self.arguments.filters.is_empty() {
            out.extend(cases.iter().map(Finished::line).chain(["\n".to_owned()]));
        }
        if let Some((faults, shown)) = report.map(|report| screen::faults(report, SHOWN)) {
            out += &faults;
            out.extend((shown > 0 && failed > shown).then(|| words::more_failing(failed - shown) + "\n\n"));
        }
        out += &screen::own_tests(own);
        out + &libtest::conclusion(finished, left_out).replace(". 0 passed;", ".")
    }
}

/// For CI: `TME_JUNIT` names a file to write, and GitHub Actions announces itself.
fn publish(root: &Path, results: &Results) -> Result<()> {
    if let Some(path) = env::var_os("TME_JUNIT") {
        files::replace(&root.join(path), junit::junit(results).as_bytes())?;
    }
    if github::is_running() {
        print!("{}", github::annotations(results, Path::new("")));
        github::publish_summary(results, &words::public_only())?;
    }
    Ok(())
}
