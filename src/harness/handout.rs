//! The student's `cargo test`: a short run that says what to do next.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::ExitCode;
use std::{env, thread};

use libtest_mimic::FormatSetting;

use super::command_line::CommandLine;
use super::finished::{self, Finished};
use super::libtest::{self, Printout};
use super::own::OwnTests;
use super::project::Project;
use super::screen;
use super::selection::{self, TestSelection};
use super::start::start;
use crate::error::{Error, Result};
use crate::language::Language;
use crate::report::wording::{self, lab as words};
use crate::report::{Report, Results, github, junit, text};
use crate::rust::Source;
use crate::sheet::Case;
use crate::{console, files, stack};

/// The `main` of a handout's test target: runs the public cases of `sheet` against the student's code.
pub fn test_handout(sheet: &str) -> ExitCode {
    start(|| {
        let project = Project::open(sheet, CommandLine::language())?;
        let command_line = CommandLine::read()?;
        if command_line.wants_help {
            console::print(&words::test_help());
            return Ok(ExitCode::SUCCESS);
        }
        command_line.set_up_console();
        let run = TestRun::grade(project, command_line)?;
        run.require_matches()?;
        if run.command_line.wants_list {
            return run.list();
        }
        let exit_code = run.printout()?.show(&run.command_line)?;
        run.publish()?;
        Ok(exit_code)
    })
}

/// One `cargo test`, once the sheet's cases are graded.
struct TestRun {
    project: Project,
    command_line: CommandLine,
    source: Source,
    tests: TestSelection,
    own: OwnTests,
    /// There is none if no case had to run.
    report: Option<Report>,
    /// The same report, in the student's language.
    shown: Option<Report>,
}

impl TestRun {
    fn grade(mut project: Project, command_line: CommandLine) -> Result<TestRun> {
        let tests = selection::select(&mut project.grader.sheet, &command_line);
        let source = project.source()?;
        let mut report = None;
        // The student's own tests are compiled while the cases run.
        let own = thread::scope(|scope| {
            let own = scope.spawn(|| stack::on_deep_stack(|| OwnTests::find(&project, &source)));
            if !command_line.wants_list && !tests.selected.is_empty() {
                report = Some(project.grader.grade("solution", &source)?);
            }
            own.join().expect("`on_deep_stack` catches panics")
        })?;
        let shown = report.clone().map(|report| report.translated(&project.grader.sheet.translations));
        Ok(TestRun { project, command_line, source, tests, own, report, shown })
    }

    fn list(&self) -> Result<ExitCode> {
        let mut names = self.own.selected_names(&self.command_line);
        names.extend(self.tests.selected_names());
        libtest::list(&names)
    }

    /// A filter that matches nothing would make a green run. But it may be meant for a test that cargo runs next.
    fn require_matches(&self) -> Result<()> {
        if self.own.cargo_runs_others {
            return Ok(());
        }
        for filter in &self.command_line.filters {
            let names_a_case = self.tests.all().any(|test| self.command_line.matches(filter, test.names()));
            let names_own_test =
                self.own.tests.iter().any(|test| self.command_line.matches(filter, test.names()));
            if !names_a_case && !names_own_test {
                return Err(self.no_such_test(filter));
            }
        }
        Ok(())
    }

    /// An error that lists what a filter can be.
    fn no_such_test(&self, filter: &str) -> Error {
        if self.command_line.is_exact {
            return Error::new(words::no_test_named(filter));
        }
        let sheet = &self.project.grader.sheet;
        let catalog = sheet.translations.get(&Language::current()).cloned().unwrap_or_default();
        let mut lines = vec![words::no_such_test(filter)];
        for question in &sheet.questions {
            lines.push(format!("{}  {}", question.id, catalog.translate(&question.title)));
        }
        let functions: BTreeSet<&str> =
            self.tests.all().filter_map(|test| test.function.as_deref()).collect();
        let functions: Vec<&str> = functions.into_iter().collect();
        if !functions.is_empty() {
            lines.push(wording::titled(&words::functions(), &functions.join(", ")));
        }
        let own: Vec<&str> = self.own.tests.iter().map(|test| test.name.as_str()).collect();
        if !own.is_empty() {
            lines.push(wording::titled(&words::own_tests(), &own.join(", ")));
        }
        Error::new(lines.join("\n  "))
    }

    /// `None` stands for the short screen. nextest and editors give `--exact`, and read Rust's own format.
    fn format(&self) -> Option<FormatSetting> {
        match self.command_line.format {
            None if self.command_line.is_exact => Some(FormatSetting::Pretty),
            format => format,
        }
    }

    fn printout(&self) -> Result<Printout> {
        let mut tests = self.own.run(&self.project, &self.source, &self.command_line)?;
        let cases = self.finished_cases()?;
        let mut filtered_out = self.own.filtered_out_names(&self.command_line);
        filtered_out.extend(self.tests.filtered_out_names());
        let Some(format) = self.format() else {
            return Ok(self.short_screen(&tests, &cases, filtered_out.len()));
        };
        tests.extend(cases);
        let mut printout = libtest::printout(&tests, &filtered_out, format)?;
        let prints = screen::prints(&tests);
        if format == FormatSetting::Json {
            // Nothing but JSON may go to the standard output.
            console::eprint(&prints);
        } else {
            printout.text = format!("{prints}{}{}", printout.text, self.after_every_test());
        }
        Ok(printout)
    }

    fn finished_cases(&self) -> Result<Vec<Finished>> {
        let Some(report) = &self.report else { return Ok(Vec::new()) };
        let Some(shown) = &self.shown else { return Ok(Vec::new()) };
        let mut finished: Vec<Finished> =
            self.tests.selected.iter().map(|test| test.finish(report, shown)).collect();
        if self.command_line.wants_prints {
            self.add_prints(&mut finished)?;
        }
        Ok(finished)
    }

    /// A report has only the prints of failures, so the cases are asked again.
    fn add_prints(&self, finished: &mut [Finished]) -> Result<()> {
        let grader = &self.project.grader;
        // These formats show the message of every failure, and that has its prints.
        let shows_every_failure = matches!(self.format(), Some(FormatSetting::Pretty | FormatSetting::Terse));
        let mut tests: Vec<&mut Finished> = Vec::new();
        let mut cases: Vec<&Case> = Vec::new();
        for (test, selected) in finished.iter_mut().zip(&self.tests.selected) {
            let Some(case) = selected.public_case(&grader.sheet) else { continue };
            let is_shown_already = test.has_failed() && shows_every_failure;
            if !is_shown_already && case.lint().is_none() {
                tests.push(test);
                cases.push(case);
            }
        }
        let outcomes = grader.try_cases(&self.source, &cases)?;
        for (test, outcome) in tests.into_iter().zip(outcomes) {
            test.prints = outcome.prints;
        }
        Ok(())
    }

    fn short_screen(&self, own: &[Finished], cases: &[Finished], filtered_out: usize) -> Printout {
        let conclusion = finished::conclusion(own.iter().chain(cases), filtered_out);
        let failed_cases = cases.iter().filter(|case| case.has_failed()).count();
        let mut text = format!("\n{}{}", screen::prints(own), screen::prints(cases));
        if failed_cases == 0 && !self.command_line.filters.is_empty() {
            // With no failure to show, the student sees what the filter chose.
            text += &screen::test_lines(cases);
            text += "\n";
        }
        if let Some(shown) = &self.shown {
            text += &screen::first_faults(shown, failed_cases);
        }
        text += &screen::own_tests(own);
        text += &screen::totals(&conclusion);
        if let Some(shown) = &self.shown {
            text += &self.standing(shown);
        }
        Printout { text, conclusion }
    }

    /// What follows the pretty and terse formats.
    fn after_every_test(&self) -> String {
        match &self.shown {
            None => String::new(),
            Some(shown) if self.command_line.is_exact => text::problem(shown),
            Some(shown) => screen::overview(shown) + &text::remarks(shown) + &self.standing(shown),
        }
    }

    fn standing(&self, shown: &Report) -> String {
        let standing =
            if self.has_run_every_case() { screen::standing(shown) } else { screen::partial_standing(shown) };
        self.project.changed_files() + &standing
    }

    fn has_run_every_case(&self) -> bool {
        self.tests.filtered_out.is_empty()
    }

    /// For CI: `TME_JUNIT` names a file to write, and GitHub Actions announces itself.
    fn publish(&self) -> Result<()> {
        let Some(report) = &self.report else { return Ok(()) };
        if !self.has_run_every_case() {
            return Ok(());
        }
        let results = Results::new(&self.project.grader.sheet, vec![report.clone()]).for_display();
        if let Some(path) = env::var_os("TME_JUNIT") {
            files::replace(&self.project.root.join(path), junit::junit(&results).as_bytes())?;
        }
        if console::is_on_github() {
            print!("{}", github::annotations(&results, Path::new("")));
            github::publish_summary(&results, &words::public_only())?;
        }
        Ok(())
    }
}
