//! `tme handout`

use std::path::PathBuf;
use std::process::ExitCode;

use super::output;
use crate::author::{handout, user_cache};
use crate::course::Course;
use crate::error::Result;

/// Write the student's cargo project
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tme handout SHEET ../lab-1
  tme handout SHEET ../lab-1 --update")]
pub struct HandoutCommand {
    /// The sheet's name
    sheet: String,
    /// A new or empty folder
    pub dir: PathBuf,
    /// Refresh an earlier handout, keeping the student's own files
    #[arg(long)]
    update: bool,
}

impl HandoutCommand {
    pub fn run(self, course: &Course) -> Result<ExitCode> {
        let material = course.material(&self.sheet)?;
        let replaced = handout::write(material, user_cache::open()?, &self.dir, self.update)?;
        if !replaced.is_empty() {
            let kept = handout::REPLACED;
            let names = replaced.join(", ");
            let notice = format!(
                "the earlier case files are kept in {kept}, in case a student added to them: {names}"
            );
            output::notify(&[notice]);
        }
        let folder = self.dir.display();
        output::print(&format!("Wrote {folder}. Students edit src/lib.rs and run `cargo test`.\n"))?;
        Ok(ExitCode::SUCCESS)
    }
}
