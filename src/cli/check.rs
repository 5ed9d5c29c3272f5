//! `tme check`

use std::process::ExitCode;

use crate::author::{bless, check};
use crate::course::Course;
use crate::course::{ANSWERS, CourseGrader};
use crate::error::{Error, Result};
use crate::files;
use crate::report::text::{BAD, BOLD, GOOD};

/// Check the course itself: its files, reference, starter, variants and known mistakes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tme check
  tme check SHEET --bless")]
pub struct Check {
    /// The sheet's name [default: every sheet]
    sheet: Option<String>,
    /// First fill in each missing `expect` from the reference, and show the diff
    #[arg(long)]
    bless: bool,
    /// Also change the solution mechanically, and show the changes that no case notices
    #[arg(long)]
    mutants: bool,
}

impl Check {
    pub fn run(self, course: &Course) -> Result<ExitCode> {
        if self.bless && matches!(course, Course::BuiltIn(_)) {
            return Err(Error::new(
                "the built-in course cannot be changed; `tme init DIR` writes a copy that can",
            ));
        }
        let sheets = self.sheet.map_or_else(|| course.sheets(), |sheet| Ok(vec![sheet]))?;
        if sheets.is_empty() {
            return Err(Error::new("the course has no sheet; `tme new SHEET` writes one"));
        }
        let mut code = ExitCode::SUCCESS;
        for name in sheets {
            if self.bless {
                let material = course.material(&name)?;
                super::print(&bless::bless(&CourseGrader::load(&material, super::cache()?)?, &material)?)?;
            }
            let material = course.material(&name)?;
            let mut grader = CourseGrader::load(&material, super::cache()?)?;
            // An `expect` that the reference fails is among the findings.
            grader.settle_expectations()?;
            grader.generate()?;
            let answers = grader.answers(&material);
            let (findings, mut remarks) = check::check(&grader, &material)?;
            let path = material.private(ANSWERS);
            if let Course::Folder(root) = course
                && !grader.sheet.mistakes.is_empty()
                && !material.document(&path).is_ok_and(|stored| stored.text == answers)
            {
                remarks.push(match files::replace(&root.join(&path), answers.as_bytes()) {
                    Ok(()) => format!("wrote {path}, which spares grading from building the known mistakes"),
                    Err(error) => format!("{error}; grading will build the known mistakes that it needs"),
                });
            }
            let mut out = format!("{BOLD}{name}{BOLD:#}\n");
            for check::Finding { claim, faults } in findings {
                let (style, word) = if faults.is_empty() { (GOOD, "ok") } else { (BAD, "FAILED") };
                out += &format!("  {style}{word:6}{style:#}  {claim}\n");
                for line in faults.iter().flat_map(|fault| fault.lines()) {
                    out += &format!("            {line}\n");
                    code = ExitCode::FAILURE;
                }
            }
            out.extend(
                remarks.iter().map(|remark| {
                    format!("  note    {}\n", remark.trim_end().replace('\n', "\n            "))
                }),
            );
            super::print(&out)?;
            if self.mutants {
                super::print(&crate::author::mutants::report(&grader, &material)?)?;
            }
        }
        Ok(code)
    }
}
