//! `cargo lab`: the next thing to fix, after each save.

use std::process::ExitCode;
use std::time::Duration;
use std::{io, thread};

use crate::console;
use crate::error::Result;
use crate::files::{self, Files};
use crate::harness::command_line::CommandLine;
use crate::harness::finished::Finished;
use crate::harness::own::OwnTests;
use crate::harness::project::{Project, SHEET_FOLDER};
use crate::harness::screen;
use crate::report::text::{BOLD, DIM};
use crate::report::wording::lab as words;
use crate::report::{Problem, Report, text};
use crate::rust::Source;

/// How often the files are read.
const TICK: Duration = Duration::from_millis(25);
/// Clears the screen and what has scrolled off it, then moves to the top.
const CLEAR: &str = "\x1b[2J\x1b[3J\x1b[H";
/// How many of the student's own failing tests are named while the sheet is unfinished.
const OWN_FAILURES_NAMED: usize = 3;

/// Contents are compared, not dates. That works with every editor, and on network drives.
#[derive(PartialEq)]
struct Watched {
    code: Files,
    sheet: Files,
}

/// It goes on until Ctrl-C, unless there is no code to watch.
pub fn watch(project: &Project) -> Result<ExitCode> {
    let mut source = project.source()?;
    let mut last_checked = None;
    loop {
        let sheet = files::read_all(&project.root.join(SHEET_FOLDER)).unwrap_or_default();
        let now = Watched { code: source.files.clone(), sheet };
        if last_checked.as_ref() != Some(&now) {
            last_checked = Some(now);
            if let Err(error) = refresh(project, &source) {
                // This only prints the error. The next save may mend it.
                error.exit();
            }
        }
        thread::sleep(TICK);
        // An editor may remove a file for an instant while it saves.
        if let Ok(saved) = project.source() {
            source = saved;
        }
    }
}

fn refresh(project: &Project, source: &Source) -> Result<()> {
    console::print(&format!("{DIM}{}{DIM:#}\n", words::checking()));
    let report = project.grader.grade("solution", source)?.translated(&project.grader.sheet.translations);
    if console::is_screen(&io::stdout()) {
        print!("{CLEAR}");
    }
    console::print(&next_thing(&report));
    console::print(&project.changed_files());
    let tallies = screen::tallies(&report);
    let total = words::total(&report);
    console::print(&format!("{tallies}\n{BOLD}{total}{BOLD:#} {}\n", words::next_step(&report)));

    // The student's own tests take another build. So they come last, and give way to a newer save.
    let is_latest = project.source().is_ok_and(|saved| saved.files == source.files);
    if report.problem.is_none() && is_latest {
        console::print(&own_tests(project, source, &report)?);
    }
    console::print(&format!("{DIM}{}{DIM:#}\n", words::watching()));
    Ok(())
}

/// rustc's first error, or else the first fault.
fn next_thing(report: &Report) -> String {
    match &report.problem {
        Some(Problem::DoesNotCompile { errors, .. } | Problem::PartlyBuilt { errors, .. }) => {
            let first_error = errors.split("\n\n").next().unwrap_or_default();
            format!("{}{}\n\n", text::notes(report), text::printable(first_error))
        }
        _ => screen::first_fault(report),
    }
}

/// They are shown in full once the sheet's cases pass. Until then, a few failures are only named.
fn own_tests(project: &Project, source: &Source, report: &Report) -> Result<String> {
    let mut tests = OwnTests::find(project, source)?.run(project, source, &CommandLine::default())?;
    if report.unfinished().is_none() {
        return Ok(screen::own_tests(&tests));
    }
    tests.retain(Finished::has_failed);
    tests.truncate(OWN_FAILURES_NAMED);
    Ok(screen::test_lines(&tests))
}
