//! How the commands print.

use std::io;
use std::process::ExitCode;

use crate::console;
use crate::error::{Error, Result};
use crate::report::{Problem, Results, text};

/// Writes to stdout.
pub fn print(text: &str) -> Result<()> {
    require_written(console::write(io::stdout().lock(), text))
}

/// Checks a write to stdout. A reader that has seen enough, such as `head`, is no fault.
pub fn require_written(result: io::Result<()>) -> Result<()> {
    match result {
        Ok(()) => Ok(()),
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        Err(cause) => Err(Error::new(format!("cannot write the output: {cause}"))),
    }
}

/// Writes each notice to stderr.
pub fn notify(notices: &[String]) {
    for notice in notices {
        console::eprint(&format!("note: {notice}\n"));
    }
}

/// Prints an error for each submission on which the grader failed. If there is one, gives the exit code.
pub fn print_grader_errors(results: &Results) -> Option<ExitCode> {
    let mut code = None;
    for report in &results.submissions {
        if let Some(Problem::GraderError { message }) = &report.problem {
            let message = text::printable(&format!("`{}` has no mark: {message}", report.id));
            code = Some(Error::new(message).exit());
        }
    }
    code
}
