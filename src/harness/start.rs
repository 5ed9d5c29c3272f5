//! What a test program and `cargo lab` do before their own work.

use std::process::ExitCode;

use crate::error::{Error, Result};
use crate::run::launch;
use crate::stack;

/// Runs `main`, and prints its error if it has one.
pub fn start(main: impl FnOnce() -> Result<ExitCode> + Send) -> ExitCode {
    // The grader starts its programs through this same executable. Such a start goes no further than here.
    launch::intercept(None);
    stack::on_deep_stack(main).unwrap_or_else(Error::exit)
}
