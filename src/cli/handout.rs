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
  tme handout SHEET ../lab-1 --update
  tme handout SHEET ../exam --offline")]
pub struct HandoutCommand {
    /// The sheet's name
    sheet: String,
    /// A new or empty folder
    pub dir: PathBuf,
    /// Refresh an earlier handout, keeping the student's own files
    #[arg(long)]
    update: bool,
    /// Include every crate, so that the project builds without the network
    #[arg(long)]
    offline: bool,
}

impl HandoutCommand {
    pub fn run(self, course: &Course) -> Result<ExitCode> {
        let options = handout::HandoutOptions { update: self.update, offline: self.offline };
        let written = handout::write(course, &self.sheet, user_cache::open()?, &self.dir, options)?;
        output::notify(&written.notices);
        if !written.replaced.is_empty() {
            let kept = handout::REPLACED;
            let names = written.replaced.join(", ");
            let are_all_cases = written.replaced.iter().all(|name| name.starts_with("cases/"));
            let what = if are_all_cases { "case files" } else { "files" };
            let notice =
                format!("the earlier {what} are kept in {kept}, in case a student added to them: {names}");
            output::notify(&[notice]);
        }
        let folder = self.dir.display();
        let edited = written.edited;
        output::print(&format!("Wrote {folder}. Students edit {edited} and run `cargo test`.\n"))?;
        Ok(ExitCode::SUCCESS)
    }
}
