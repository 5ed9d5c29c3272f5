//! `tme new`

use std::path::Path;
use std::process::ExitCode;

use super::output;
use crate::author::scaffold::{self, StarterForm};
use crate::course::Course;
use crate::error::Result;

/// Add a small working sheet to the course, or start a course in the current folder
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tme new sorting && tme check sorting")]
pub struct NewCommand {
    /// The sheet's name
    sheet: String,
    /// Make its starter a cargo package, with a module, a test and calls
    #[arg(long)]
    package: bool,
}

impl NewCommand {
    pub fn run(self, course: &Course) -> Result<ExitCode> {
        let folder = match course {
            Course::Folder(folder) => folder.as_path(),
            Course::BuiltIn(_) => Path::new("."),
        };
        let form = if self.package { StarterForm::Package } else { StarterForm::OneFile };
        let written = scaffold::new(folder, &self.sheet, form)?;
        let list = written.join("\n  ");
        let message = format!("Wrote\n  {list}\nEdit them, then run `tme check {}`.\n", self.sheet);
        output::print(&message)?;
        Ok(ExitCode::SUCCESS)
    }
}
