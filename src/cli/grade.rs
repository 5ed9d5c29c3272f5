//! `tme grade`

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressStyle};

use crate::error::{Error, Result};

use crate::batch;
use crate::cache::Cache;
use crate::export::gradescope::gradescope;
use crate::export::out;
use crate::export::shard::Share;
use crate::grader::Grader;
use crate::intake::{self, Reading};
use crate::report::{Problem, Report, Results, github, junit, text};
use crate::run::{Role, sandbox};
use crate::rust::api::Api;
use crate::sheet::course::Course;

/// Grade one submission, or a class
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tme grade SHEET lib.rs
  tme grade SHEET class/ --out marks
  tme grade SHEET . --format github --fail-under 10")]
pub struct Grade {
    /// The sheet's name
    sheet: String,
    /// A submission, or a folder of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    out: out::Options,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// How many submissions to grade at once
    #[arg(long, short, value_name = "N", default_value_t = batch::default_jobs())]
    jobs: NonZeroUsize,
    /// Exit with 1 if a mark is lower than this
    #[arg(long, value_name = "MARK", value_parser = mark)]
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

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// JUnit XML
    Junit,
    /// Annotations and a step summary for GitHub Actions
    Github,
    /// Gradescope's results.json, for one submission
    Gradescope,
}

fn mark(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|mark: &f64| mark.is_finite()).ok_or("expected a number, such as 12.5")
}

impl Grade {
    fn grader(&self, course: &Course) -> Result<Grader> {
        if !self.no_sandbox
            && let Some(missing) = sandbox::missing()
        {
            return Err(Error::new(format!(
                "the sandbox needs {missing}, which this machine lacks.\nWith --no-sandbox, submissions run with your own rights."
            )));
        }
        let cache = if self.no_cache { Cache::default() } else { super::cache()? };
        let mut grader = Grader::open(&course.material(&self.sheet)?, cache)?;
        grader.jobs = self.jobs;
        if !self.no_sandbox {
            grader.role = Role::Sandboxed;
            let tme = std::env::current_exe().unwrap_or_default();
            let mut private: Vec<&Path> = self.paths.iter().chain([&tme]).map(PathBuf::as_path).collect();
            if let Course::Folder(folder) = course {
                private.push(folder);
            }
            grader.compiler.check_hidden(&private)?;
        }
        Ok(grader)
    }

    pub fn run(self, course: &Course) -> Result<ExitCode> {
        let mut submissions =
            intake::find(&self.paths, Api::read(&course.material(&self.sheet)?)?, self.out.out.as_deref())?;
        let shard = self.shard.map(|share| share.take(&mut submissions));
        let out = self.out.open(&self.sheet)?;
        if matches!(self.format, Format::Gradescope) && submissions.len() != 1 {
            return Err(Error::new(format!(
                "Gradescope's format holds one submission, but {} were found",
                submissions.len()
            )));
        }
        let grader = self.grader(course)?;
        let style = ProgressStyle::with_template("grading {wide_bar} {pos}/{len}, {eta} left");
        let bar =
            ProgressBar::new(submissions.len() as u64).with_style(style.expect("the template is valid"));
        let reports = batch::map(&submissions, self.jobs, |submission| {
            let report = Report { sandbox: !self.no_sandbox, ..grade(&grader, submission) };
            bar.inc(1);
            report
        });
        bar.finish_and_clear();
        let results = Results { shard, ..Results::new(&grader.sheet, reports) };
        let notices = out.map(|out| out.write(&results)).transpose();
        let results = if matches!(self.format, Format::Json) { results } else { results.translated() };
        let text = match &results.submissions[..] {
            [only] => text::feedback(only),
            _ => text::class(&results),
        };
        super::print(&match self.format {
            Format::Text => github::for_log(&text),
            Format::Json => {
                super::written(out::write_json(&results, std::io::stdout().lock()))?;
                String::new()
            }
            Format::Junit => junit::junit(&results),
            Format::Gradescope => format!("{:#}\n", gradescope(&results.submissions[0])),
            Format::Github => {
                github::publish_summary(&results, "")?;
                let path = &self.paths[0];
                let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
                github::defuse(&text) + &github::annotations(&results, folder)
            }
        })?;
        super::notify(&notices?.unwrap_or_default());
        let mut marks = results.submissions.iter().filter_map(|report| report.score);
        let under = self.fail_under.is_some_and(|least| marks.any(|mark| mark.as_f64() < least));
        Ok(super::unmarked(&results).unwrap_or(ExitCode::from(u8::from(under))))
    }
}

fn grade(grader: &Grader, submission: &intake::Submission) -> Report {
    let id = &submission.id;
    let graded = submission.read().and_then(|Reading { source, notes }| {
        let report = match source {
            Ok(source) => grader.grade(id, &source)?,
            Err(cause) => Report::not_run(id, &grader.sheet, Problem::Intake(cause)),
        };
        Ok(Report { notes: [notes, report.notes].concat(), ..report })
    });
    let report = graded.unwrap_or_else(|error| {
        Report::not_run(id, &grader.sheet, Problem::GraderError { message: text::plain(&error.to_string()) })
    });
    Report { sender: submission.sender.clone(), ..report }
}
