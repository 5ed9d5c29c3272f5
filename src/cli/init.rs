//! `tme init`

use std::path::PathBuf;
use std::process::ExitCode;

use super::output;
use crate::author::scaffold;
use crate::error::Result;

/// Write an editable copy of the built-in course, with seeds of its own
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tme init my-course")]
pub struct InitCommand {
    /// A new or empty folder
    dir: PathBuf,
}

impl InitCommand {
    pub fn run(self) -> Result<ExitCode> {
        scaffold::init(&self.dir)?;
        output::print(&format!("Wrote {}. Keep it private, and grade from there.\n", self.dir.display()))?;
        Ok(ExitCode::SUCCESS)
    }
}
