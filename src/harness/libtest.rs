//! Hands the results to libtest-mimic, which writes them as Rust's own test programs do.

use std::env;
use std::process::ExitCode;

use libtest_mimic::{Arguments, ColorSetting, Completion, Conclusion, Failed, FormatSetting, Trial};

use super::command_line::CommandLine;
use super::finished::{Finished, TestResult};
use crate::console;
use crate::error::Result;
use crate::files::{self, Scratch};

/// What is to be shown of a run, and the totals that give its exit code.
pub struct Printout {
    pub text: String,
    pub conclusion: Conclusion,
}

impl Printout {
    /// Writes the text to the terminal or to `--logfile`, and gives the exit code.
    pub fn show(&self, command_line: &CommandLine) -> Result<ExitCode> {
        match &command_line.logfile {
            Some(path) => files::replace(path, console::plain(&self.text).as_bytes())?,
            None => console::print(&console::for_log(&self.text)),
        }
        Ok(self.conclusion.exit_code())
    }
}

/// For `--list`.
pub fn list(names: &[String]) -> Result<ExitCode> {
    let trials = names.iter().map(|name| never_run(name)).collect();
    let printout = run(Arguments { list: true, ..Arguments::default() }, trials)?;
    console::print(&printout.text);
    Ok(printout.conclusion.exit_code())
}

/// Every test in `format`. Those of `filtered_out` are only counted.
pub fn printout(finished: &[Finished], filtered_out: &[String], format: FormatSetting) -> Result<Printout> {
    let mut trials: Vec<Trial> = finished.iter().map(|test| trial(test, format)).collect();
    trials.extend(filtered_out.iter().map(|name| never_run(name)));
    let arguments =
        Arguments { format: Some(format), skip: filtered_out.to_vec(), exact: true, ..Arguments::default() };
    run(arguments, trials)
}

/// A trial that only repeats the result of `test`.
fn trial(test: &Finished, format: FormatSetting) -> Trial {
    let outcome = match &test.result {
        TestResult::Passed => Ok(Completion::Completed),
        TestResult::Ignored { reason } => Ok(Completion::Ignored { reason: reason.clone() }),
        // It is defused before it is escaped, since a backslash that came later would break the JSON.
        TestResult::Failed { message } if format == FormatSetting::Json => {
            Err(Failed::from(console::for_log(&console::plain(message))))
        }
        TestResult::Failed { message } => Err(Failed::from(message.trim_end())),
    };
    Trial::ignorable_test(&test.name, move || outcome)
}

fn never_run(name: &str) -> Trial {
    Trial::test(name, || Err(Failed::without_message()))
}

/// libtest-mimic writes to a file, because its text is only a part of what is shown.
/// On the terminal it would also panic when its reader has gone, as `head` does.
fn run(mut arguments: Arguments, trials: Vec<Trial>) -> Result<Printout> {
    let folder = Scratch::new(&env::temp_dir())?;
    let log = folder.path().join("log");
    arguments.logfile = Some(log.to_string_lossy().into_owned());
    // The console takes the colours off where they are not wanted.
    arguments.color = Some(ColorSetting::Always);
    // One thread keeps the tests in their order.
    arguments.test_threads = Some(1);
    let conclusion = libtest_mimic::run(&arguments, trials);
    let text = String::from_utf8_lossy(&files::read(&log)?).into_owned();
    Ok(Printout { text, conclusion })
}
