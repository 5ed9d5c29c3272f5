//! `cargo test` and `cargo lab`. The cases run first, exactly as in `tme grade`; a test only reads its
//! verdict from the report.

mod arguments;
#[cfg(feature = "instructor")]
pub mod course;
mod handout;
mod lab;
mod libtest;
mod own;
pub mod project;
mod screen;
mod source;
mod test;

use std::process::ExitCode;

pub use handout::test_handout;
pub use lab::lab;

use crate::error::{Error, Result};
use crate::run::launch;
use crate::stack;

fn main(run: impl FnOnce() -> Result<ExitCode> + Send) -> ExitCode {
    launch::intercept(None);
    stack::on_deep_stack(run).unwrap_or_else(Error::exit)
}
