//! `tme grade`

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use super::format::OutputFormat;
use super::output;
use crate::author::grading::{self, GradedClass, GradingPlan};
use crate::course::Course;
use crate::error::Result;
use crate::export::shard::Share;
use crate::export::{gradescope, out};
use crate::intake::{Deadline, Extent};
use crate::report::Results;
use crate::{batch, console};

/// Grade one submission, or a class
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tme grade SHEET lib.rs
  tme grade SHEET submissions.zip --out marks --worksheet download.csv
  tme grade SHEET clones --deadline 2026-11-02T18:00 --out marks
  tme grade SHEET \"marks/sources/Full Name_123\" --show-hidden
  tme grade SHEET . --format github --fail-under 10

`tme list` shows the sheets. Decisions go in marks/adjustments.toml, and apply at each grading:
  drop = [\"q2/division\"]
  forgive = [\"factors(0)\"]  # a finding; or: uphold = [...], uphold = \"all\"
  [everyone]
  add = 1
  [student.\"Full Name_123\"]
  add = -2.5                # or: add = \"-10%\", set = 15, file = \"lib (1).rs\", also = [\"Other Name_456\"]
  reason = \"two days late\"")]
pub struct GradeCommand {
    /// The sheet's name
    sheet: String,
    /// A submission, or a folder or an archive of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// All the paths are one submission, whatever they look like
    #[arg(long, conflicts_with = "class")]
    one: bool,
    /// Each path is a class, whatever it looks like
    #[arg(long)]
    class: bool,
    /// Grade each git clone as it was at this time, such as 2026-11-02T18:00+01:00. Without an offset, it is local
    #[arg(long, value_name = "TIME")]
    deadline: Option<Deadline>,
    #[command(flatten)]
    out: out::Options,
    /// Go on even if the folder of results was graded with another course
    #[arg(long)]
    change_course: bool,
    /// What to print
    #[arg(long, value_enum, default_value_t = OutputFormat::Text)]
    format: OutputFormat,
    /// Also print the hidden cases that fail, in full. They are never written to --out
    #[arg(long)]
    show_hidden: bool,
    /// How many submissions to grade at once
    #[arg(long, short, value_name = "N", default_value_t = default_jobs())]
    jobs: NonZeroUsize,
    /// Exit with 1 if a mark is lower than this, or missing
    #[arg(long, value_name = "MARK", value_parser = parse_mark)]
    fail_under: Option<f64>,
    /// Run submissions with your own rights: only for code that you trust
    #[arg(long)]
    no_sandbox: bool,
    /// Neither read nor write the cache
    #[arg(long)]
    no_cache: bool,
    /// Grade the Kth of N shares of the class, for `tme merge`
    #[arg(long, value_name = "K/N")]
    shard: Option<Share>,
}

/// A job often waits for its program to start or to end, so one more than there are processors keeps them all busy.
fn default_jobs() -> NonZeroUsize {
    batch::processors().saturating_add(1)
}

fn parse_mark(text: &str) -> Result<f64, &'static str> {
    match text.parse::<f64>() {
        Ok(mark) if mark.is_finite() => Ok(mark),
        _ => Err("expected a number, such as 12.5"),
    }
}

impl GradeCommand {
    pub fn run(self, course: Result<Course>) -> Result<ExitCode> {
        let graded = course.and_then(|course| grading::grade(&self.plan(), &course));
        // Gradescope reads the output whatever happens.
        if self.format == OutputFormat::Gradescope
            && let Err(error) = &graded
        {
            let page = gradescope::failure(&error.to_string());
            output::print(&format!("{page:#}\n"))?;
        }
        let GradedClass { results, hidden, notices } = graded?;
        let results = self.format.print(results, &self.paths[0])?;
        self.print_hidden(&hidden)?;
        output::notify(&notices?);
        if let Some(code) = output::print_grader_errors(&results) {
            return Ok(code);
        }
        if self.has_a_low_mark(&results) { Ok(ExitCode::FAILURE) } else { Ok(ExitCode::SUCCESS) }
    }

    fn plan(&self) -> GradingPlan<'_> {
        let is_for_gradescope = self.format == OutputFormat::Gradescope;
        let extent = if self.one || is_for_gradescope {
            Extent::One
        } else if self.class {
            Extent::Class
        } else {
            Extent::Unknown
        };
        GradingPlan {
            sheet: &self.sheet,
            paths: &self.paths,
            extent,
            deadline: self.deadline,
            changes_course: self.change_course,
            // On Gradescope the sheet is right, and it is the student who needs to be told.
            checks_sheet: !is_for_gradescope,
            share: self.shard,
            out: &self.out,
            jobs: self.jobs,
            uses_sandbox: !self.no_sandbox,
            uses_cache: !self.no_cache,
            shows_hidden: self.show_hidden,
        }
    }

    /// A program reads every format but text, so the hidden failures then go to stderr.
    fn print_hidden(&self, hidden: &str) -> Result<()> {
        let hidden = console::for_log(hidden);
        if self.format == OutputFormat::Text {
            return output::print(&hidden);
        }
        console::eprint(&hidden);
        Ok(())
    }

    /// Whether a mark is below `--fail-under`. A missing mark counts as 0.
    fn has_a_low_mark(&self, results: &Results) -> bool {
        let Some(least) = self.fail_under else { return false };
        results.submissions.iter().any(|report| report.score.unwrap_or_default().as_f64() < least)
    }
}
