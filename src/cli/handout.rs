//! `tme handout`

use std::path::PathBuf;
use std::process::ExitCode;

use crate::author::handout;
use crate::course::Course;
use crate::error::Result;

/// Write the student's cargo project
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tme handout SHEET ../lab-1
  tme handout SHEET ../lab-1 --update")]
pub struct Handout {
    /// The sheet's name
    sheet: String,
    /// A new or empty folder
    pub dir: PathBuf,
    /// Refresh an earlier handout, keeping the student's own files
    #[arg(long)]
    update: bool,
}

impl Handout {
    pub fn run(self, course: &Course) -> Result<ExitCode> {
        let replaced =
            handout::write(course.material(&self.sheet)?, super::cache()?, &self.dir, self.update)?;
        if !replaced.is_empty() {
            let (kept, names) = (handout::REPLACED, replaced.join(", "));
            super::notify(&[format!(
                "the earlier case files are kept in {kept}, in case a student added to them: {names}"
            )]);
        }
        super::print(&format!(
            "Wrote {}. Students edit src/lib.rs and run `cargo test`.\n",
            self.dir.display()
        ))?;
        Ok(ExitCode::SUCCESS)
    }
}
