//! `cargo test` and `cargo lab`. The cases run first, exactly as in `tme grade`; a test only reads its
//! verdict from the report.

mod arguments;
#[cfg(not(feature = "handout"))]
mod course;
mod handout;
mod lab;
mod libtest;
mod own;
mod project;
mod screen;
mod source;
mod test;

use std::process::ExitCode;

#[cfg(not(feature = "handout"))]
pub use course::test_course;
pub use handout::test_handout;
pub use lab::lab;
#[cfg(feature = "instructor")]
pub use project::{KIT, NOTATION, ORIGINALS, RECORDING, SHEET_FOLDER};

use crate::batch;
use crate::error::{Error, Result};
use crate::run::launch;

fn main(run: impl FnOnce() -> Result<ExitCode> + Send) -> ExitCode {
    launch::intercept();
    batch::on_deep_stack(run).unwrap_or_else(Error::exit)
}
