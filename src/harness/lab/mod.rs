//! The student's `cargo lab`.

mod pack;
mod prompt;
mod watch;
mod zip;

use std::process::ExitCode;

use super::arguments::Arguments;
use super::project::Project;
use crate::console;
use crate::error::{Error, Result};
use crate::report::wording::lab as words;

/// The `main` of a handout's `cargo lab`.
pub fn lab(sheet: &str) -> ExitCode {
    super::main(|| {
        let arguments = Arguments::read();
        let project = Project::open(sheet, arguments.as_ref().ok().and_then(|arguments| arguments.language))?;
        run(&project, &arguments.or_else(|_| Arguments::read())?)
    })
}

fn run(project: &Project, arguments: &Arguments) -> Result<ExitCode> {
    match Vec::from_iter(arguments.filters.iter().map(String::as_str))[..] {
        _ if arguments.wants_help => console::print(&words::lab_help()),
        ["help"] => console::print(&words::lab_help()),
        [] | ["watch"] => watch::watch(project)?,
        ["try"] => return prompt::prompt(project),
        ["try", ref text @ ..] => return prompt::answer(project, &text.join(" ")),
        ["pack"] => pack::pack(project)?,
        ref other => {
            return Err(Error::new(format!(
                "{}\n\n{}",
                words::unknown_option(&other.join(" ")),
                words::lab_help()
            )));
        }
    }
    Ok(ExitCode::SUCCESS)
}
