//! `cargo lab`: the next thing to fix, after each save.

use std::time::Duration;
use std::{io, thread};

use crate::console;
use crate::error::Result;
use crate::files::{self, Files};
use crate::harness::arguments::Arguments;
use crate::harness::own::OwnTests;
use crate::harness::project::{Project, SHEET_FOLDER};
use crate::harness::screen;
use crate::report::text::{BOLD, DIM};
use crate::report::wording::lab as words;
use crate::report::{Problem, Report, text};
use crate::rust::Source;

/// Files are compared, not dates: that works with every editor and on network drives.
const TICK: Duration = Duration::from_millis(25);
const CLEAR: &str = "\x1b[2J\x1b[3J\x1b[H";

pub fn watch(project: &Project) -> Result<()> {
    let mut seen: Option<(Files, Files)> = None;
    loop {
        // An editor may remove a file for an instant while it saves.
        if let Ok(source) = project.source() {
            let now = Some((
                source.files.clone(),
                files::read_all(&project.root.join(SHEET_FOLDER)).unwrap_or_default(),
            ));
            if now != seen {
                seen = now;
                refresh(project, &source).unwrap_or_else(|error| _ = error.exit());
            }
        } else if seen.is_none() {
            project.source()?;
        }
        thread::sleep(TICK);
    }
}

fn refresh(project: &Project, source: &Source) -> Result<()> {
    console::print(&format!("{DIM}{}{DIM:#}\n", words::checking()));
    let report = project.grader.grade("solution", source)?.translated(&project.grader.sheet.translations);
    if console::is_screen(&io::stdout()) {
        print!("{CLEAR}");
    }
    console::print(&(next_thing(&report) + &project.changed_files()));
    console::print(&format!(
        "{}\n{BOLD}{}{BOLD:#} {}\n",
        screen::strip(&report),
        words::total(&report),
        words::next_step(&report)
    ));
    // These take another build, so they come last, and give way to a newer save.
    if report.problem.is_none() && project.source().is_ok_and(|now| now.files == source.files) {
        let own = OwnTests::find(project, source)?.run(project, source, &Arguments::default())?;
        let failed = own.iter().filter(|test| test.has_failed()).map(|test| test.line());
        let is_next = report.unfinished().is_none();
        console::print(&if is_next { screen::own_tests(&own) } else { failed.take(3).collect() });
    }
    console::print(&format!("{DIM}{}{DIM:#}\n", words::watching()));
    Ok(())
}

/// rustc's first error, or else the first fault.
fn next_thing(report: &Report) -> String {
    match &report.problem {
        Some(Problem::DoesNotCompile { errors, .. } | Problem::PartlyBuilt { errors, .. }) => {
            text::notes(report) + &text::printable(errors.split("\n\n").next().unwrap_or_default()) + "\n\n"
        }
        _ => screen::faults(report, 1).0,
    }
}
