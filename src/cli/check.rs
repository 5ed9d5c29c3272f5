//! `tme check`

use std::process::ExitCode;

use super::output;
use crate::author::{bless, check, mutants, user_cache};
use crate::course::{Course, CourseGrader};
use crate::error::{Error, Result};

/// Check the course itself: its files, reference, starter, variants and known mistakes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tme check
  tme check SHEET --bless")]
pub struct CheckCommand {
    /// The sheet's name [default: every sheet]
    sheet: Option<String>,
    /// First fill in each missing `expect`, `stdout` and `status` from the reference, and show the diff
    #[arg(long)]
    bless: bool,
    /// Also change the solution mechanically, and show the changes that no case notices
    #[arg(long)]
    mutants: bool,
}

impl CheckCommand {
    pub fn run(self, course: &Course) -> Result<ExitCode> {
        if self.bless && matches!(course, Course::BuiltIn(_)) {
            let message = "the built-in course cannot be changed; `tme init DIR` writes a copy that can";
            return Err(Error::new(message));
        }
        let mut code = ExitCode::SUCCESS;
        for sheet in self.sheets(course)? {
            if self.bless {
                bless_sheet(course, &sheet)?;
            }
            // The files are read after blessing, which changes them.
            let material = course.material(&sheet)?;
            let checked = check::check(course, &material, user_cache::open()?)?;
            output::print(&checked.review.text())?;
            if checked.review.has_faults() {
                code = ExitCode::FAILURE;
            }
            if self.mutants {
                output::print(&mutants::report(&checked.grader, &material)?)?;
            }
        }
        Ok(code)
    }

    fn sheets(&self, course: &Course) -> Result<Vec<String>> {
        if let Some(sheet) = &self.sheet {
            return Ok(vec![sheet.clone()]);
        }
        let sheets = course.sheets()?;
        if sheets.is_empty() {
            return Err(Error::new("the course has no sheet; `tme new SHEET` writes one"));
        }
        Ok(sheets)
    }
}

fn bless_sheet(course: &Course, sheet: &str) -> Result<()> {
    let material = course.material(sheet)?;
    let grader = CourseGrader::load(&material, user_cache::open()?)?;
    let diff = bless::bless(&grader, &material)?;
    output::print(&diff)
}
