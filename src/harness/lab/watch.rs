//! `cargo lab`: the next thing to fix, after each save.

use std::process::ExitCode;
use std::thread;
use std::time::Duration;

use crate::error::Result;
use crate::harness::command_line::CommandLine;
use crate::harness::lab_screen::LabScreen;
use crate::harness::next_thing;
use crate::harness::own::OwnTests;
use crate::harness::project::Project;
use crate::harness::saves::Saves;
use crate::report::text;
use crate::rust::Source;

/// How often it looks for a save, and at the size of the terminal.
const TICK: Duration = Duration::from_millis(25);

/// It goes on until Ctrl-C, unless there is no code to watch.
pub fn watch(project: &Project) -> Result<ExitCode> {
    let mut saves = Saves::new(project)?;
    let mut screen = LabScreen::default();
    loop {
        screen.start_checking();
        screen.forget();
        if let Err(error) = check(project, &saves.source, &mut screen) {
            // The next save may mend it.
            screen.add_error(error);
        }
        screen.stop_checking();
        while !saves.has_new(project) {
            thread::sleep(TICK);
            screen.follow_resize();
        }
    }
}

fn check(project: &Project, source: &Source, screen: &mut LabScreen) -> Result<()> {
    let report = project.grader.grade("solution", source)?.translated(&project.grader.sheet.translations);
    text::fit_terms_to_terminal();
    screen.add(next_thing::blocks(&report, &project.changed_files()));

    // The student's own tests take another build. So they come last, and give way to a newer save.
    let is_latest = project.source().is_ok_and(|saved| saved.files == source.files);
    if report.problem.is_none() && is_latest {
        let tests = OwnTests::find(project, source)?.run(project, source, &CommandLine::default())?;
        screen.add(next_thing::own_tests(tests, &report));
    }
    Ok(())
}
