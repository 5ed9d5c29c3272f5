//! The student's `cargo lab`.

mod arguments;
mod calls;
mod history;
mod pack;
mod pasted;
mod prompt;
mod reader;
mod watch;

use std::process::ExitCode;

use super::command_line::CommandLine;
use super::project::Project;
use super::start::start;
use crate::console;
use crate::error::{Error, Result};
use crate::report::wording::lab as words;
use pack::Archiver;
use prompt::LineEditor;

/// The `main` of a `cargo lab` whose prompt has no line editing.
pub fn lab(sheet: &str, archiver: Archiver) -> ExitCode {
    lab_with_editor(sheet, archiver, prompt::plain_line)
}

/// The `main` of a handout's `cargo lab`.
pub fn lab_with_editor(sheet: &str, archiver: Archiver, editor: LineEditor) -> ExitCode {
    start(|| {
        let project = Project::open(sheet, CommandLine::language())?;
        run(&project, &CommandLine::read()?, archiver, editor)
    })
}

fn run(
    project: &Project,
    command_line: &CommandLine,
    archiver: Archiver,
    editor: LineEditor,
) -> Result<ExitCode> {
    let command: Vec<&str> = command_line.filters.iter().map(String::as_str).collect();
    if command_line.wants_help || command == ["help"] {
        console::print(&words::lab_help());
        return Ok(ExitCode::SUCCESS);
    }
    match command.as_slice() {
        [] | ["watch"] => watch::watch(project),
        ["try"] => prompt::prompt(project, editor),
        ["try", text @ ..] => prompt::answer_once(project, &text.join(" ")),
        ["pack"] => pack::pack(project, archiver),
        _ => {
            let fault = words::unknown_option(&command.join(" "));
            Err(Error::new(format!("{fault}\n\n{}", words::lab_help())))
        }
    }
}
