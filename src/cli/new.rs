//! `tme new`

use std::path::Path;
use std::process::ExitCode;

use crate::author::scaffold;
use crate::course::Course;
use crate::error::Result;

/// Add a small working sheet to the course, or start a course in the current folder
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tme new sorting && tme check sorting")]
pub struct New {
    /// The sheet's name
    sheet: String,
}

impl New {
    pub fn run(self, course: &Course) -> Result<ExitCode> {
        let folder = if let Course::Folder(folder) = course { folder } else { Path::new(".") };
        let written = scaffold::new(folder, &self.sheet)?.join("\n  ");
        super::print(&format!("Wrote\n  {written}\nEdit them, then run `tme check {}`.\n", self.sheet))?;
        Ok(ExitCode::SUCCESS)
    }
}
