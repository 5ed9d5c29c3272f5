//! `cargo test`: each case is a test. The cases run first, exactly as in `tme grade`; a test only
//! reads its verdict from the report.

#[cfg(not(feature = "handout"))]
mod course;
mod handout;
mod test;

use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::Arguments;

#[cfg(not(feature = "handout"))]
pub use course::test_course;
pub use handout::test_handout;
#[cfg(feature = "instructor")]
pub use handout::{KIT, RECORDING, SHEET_FOLDER};

use crate::error::{Error, Result};
use crate::run::launch;
use crate::rust::Source;
use crate::{batch, files};

fn main(run: impl FnOnce(Arguments) -> Result<ExitCode> + Send) -> ExitCode {
    launch::intercept();
    batch::on_deep_stack(|| run(Arguments::from_args())).unwrap_or_else(Error::exit)
}

/// A file, or a folder with `src/lib.rs` or `lib.rs`.
fn read_source(path: &Path) -> Result<Source> {
    if !path.is_dir() {
        return Ok(Source::single(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            files::read(path)?,
        ));
    }
    let prefix = if path.join("lib.rs").is_file() { "" } else { "src/" };
    let root = format!("{prefix}lib.rs");
    files::read(&path.join(&root))?;
    let files = files::read_all(&path.join(prefix))?
        .into_iter()
        .map(|(name, bytes)| (format!("{prefix}{name}"), bytes));
    Ok(Source::new(&root, files.collect()))
}
