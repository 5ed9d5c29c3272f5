//! `tme grade`

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressStyle};

use super::submission::{self, Graded};
use crate::cache::Cache;
use crate::course::Course;
use crate::course::CourseGrader;
use crate::error::{Error, Result};
use crate::export::adjustments::{Adjustments, Known, group_name};
use crate::export::shard::Share;
use crate::export::sources::Sources;
use crate::export::{gradescope, out, results_file};
use crate::intake::{self, Extent, Submission};
use crate::report::{Report, Results, github, junit, text};
use crate::run::Role;
use crate::rust::api::Api;
use crate::sandbox;
use crate::sheet::Material;
use crate::{batch, console};

/// Grade one submission, or a class
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tme grade SHEET lib.rs
  tme grade SHEET submissions.zip --out marks --worksheet download.csv
  tme grade SHEET marks/sources/name_123 --show-hidden
  tme grade SHEET . --format github --fail-under 10

`tme list` shows the sheets. Decisions go in marks/adjustments.toml, and apply at each grading:
  drop = [\"q2/division\"]
  [student.name_123]
  add = -2.5                # or: set = 15, file = \"lib (1).rs\", also = [\"name_456\"]
  reason = \"two days late\"")]
pub struct Grade {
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
    #[command(flatten)]
    out: out::Options,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also print the hidden cases that fail, in full. They are never written to --out
    #[arg(long)]
    show_hidden: bool,
    /// How many submissions to grade at once
    #[arg(long, short, value_name = "N", default_value_t = batch::default_jobs())]
    jobs: NonZeroUsize,
    /// Exit with 1 if a mark is lower than this, or missing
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

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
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
    pub fn run(self, course: Result<Course>) -> Result<ExitCode> {
        let (results, hidden, notices) = match course.and_then(|course| self.results(&course)) {
            // Gradescope reads this whatever happens.
            Err(error) if self.format == Format::Gradescope => {
                return super::print(&format!("{:#}\n", gradescope::failure(&error.to_string())))
                    .and(Err(error));
            }
            graded => graded?,
        };
        if self.format == Format::Json {
            super::written(results_file::write(&results, std::io::stdout().lock()))?;
        }
        let results = results.for_display();
        super::print(&self.view(&results)?)?;
        if self.format == Format::Text {
            super::print(&github::for_log(&hidden))?
        } else {
            console::eprint(&github::for_log(&hidden))
        }
        super::notify(&notices?);
        let is_under = |least: f64| {
            results.submissions.iter().any(|report| report.score.map_or(0.0, |mark| mark.as_f64()) < least)
        };
        Ok(super::unmarked(&results)
            .unwrap_or(ExitCode::from(u8::from(self.fail_under.is_some_and(is_under)))))
    }

    /// The rows of this run, the hidden failures, and what came of writing `--out`.
    fn results(&self, course: &Course) -> Result<(Results, String, Result<Vec<String>>)> {
        let material = course.material(&self.sheet)?;
        let mut submissions = self.submissions(course, &material)?;
        let (out, no_decision) = (self.out.open(&self.sheet)?, Adjustments::none());
        let grader = self.grader(course, &material)?;
        if let Some(out) = &out {
            let groups = grader.sheet.questions.iter().flat_map(|question| {
                question.groups.iter().map(|group| group_name(&question.id, &group.name))
            });
            let ids = submissions.iter().map(|submission| submission.id.as_str()).collect();
            out.check(Known {
                ids,
                groups: groups.collect(),
                max_score: grader.sheet.groups().map(|group| group.points).sum(),
            })?;
        }
        let shard = self.shard.map(|share| share.take(&mut submissions));
        submission::choose_files(
            &mut submissions,
            out.as_ref().map_or(&no_decision, |out| &out.adjustments),
        )?;

        let starter = material
            .document(&material.public("starter.rs"))
            .map(|starter| starter.text.into())
            .unwrap_or_default();
        let (mut reports, mut hidden, mut sources) =
            (Vec::new(), String::new(), Sources { starter, ..Sources::default() });
        for graded in self.grade_all(&grader, &submissions) {
            hidden += &graded.hidden;
            sources.by_id.insert(graded.report.id.clone(), graded.files);
            reports.push(Report { sandbox: !self.no_sandbox, ..graded.report });
        }
        let results = Results { shard, ..Results::new(&grader.sheet, reports) };
        Ok(match out.map(|out| out.write(results.clone(), sources)).transpose() {
            Ok(Some((all, notices))) => (this_run(all, results), hidden, Ok(notices)),
            other => (results, hidden, other.map(|_| Vec::new())),
        })
    }

    fn submissions(&self, course: &Course, material: &Material) -> Result<Vec<Submission>> {
        let shape = match self.format {
            Format::Gradescope => Extent::One,
            _ if self.one => Extent::One,
            _ if self.class => Extent::Class,
            _ => Extent::Unknown,
        };
        let submissions = intake::find(&self.paths, shape, Api::read(material)?, self.out.out.as_deref())?;
        // On Gradescope the sheet is right, and it is the student who needs to be told.
        if self.format != Format::Gradescope {
            intake::require_sheet(&submissions, course, &self.sheet)?;
        }
        Ok(submissions)
    }

    fn grader(&self, course: &Course, material: &Material) -> Result<CourseGrader> {
        if !self.no_sandbox
            && let Some(missing) = sandbox::missing()
        {
            return Err(Error::new(format!(
                "the sandbox needs {missing}, which this machine lacks.\nWith --no-sandbox, submissions run with your own rights."
            )));
        }
        let cache = if self.no_cache { Cache::default() } else { super::cache()? };
        let mut grader = CourseGrader::open(material, cache)?;
        grader.reference.jobs = self.jobs;
        if !self.no_sandbox {
            grader.role = Role::Sandboxed;
            let tme = std::env::current_exe().unwrap_or_default();
            let mut private: Vec<&Path> =
                self.paths.iter().chain([&tme]).chain(&self.out.out).map(PathBuf::as_path).collect();
            if let Course::Folder(folder) = course {
                private.push(folder);
            }
            private.push(grader.compiler.scratch.path());
            sandbox::check_hidden(&private, &grader.compiler.rustc.tools)?;
        }
        Ok(grader)
    }

    fn grade_all(&self, grader: &CourseGrader, submissions: &[Submission]) -> Vec<Graded> {
        let style = ProgressStyle::with_template("grading {wide_bar} {pos}/{len}, {eta} left");
        let bar =
            ProgressBar::new(submissions.len() as u64).with_style(style.expect("the template is valid"));
        let graded = batch::map(submissions, self.jobs, |submission| {
            let graded = submission::grade(grader, submission, self.show_hidden);
            bar.inc(1);
            graded
        });
        bar.finish_and_clear();
        graded
    }

    fn view(&self, results: &Results) -> Result<String> {
        let text = || match &results.submissions[..] {
            [only] => crate::report::graded::feedback(only),
            _ => text::class(results),
        };
        Ok(match self.format {
            Format::Text => github::for_log(&text()),
            Format::Json => String::new(),
            Format::Junit => junit::junit(results),
            Format::Gradescope => {
                let page = results
                    .submissions
                    .first()
                    .map_or_else(|| gradescope::failure("no submission"), gradescope::gradescope);
                format!("{page:#}\n")
            }
            Format::Github => {
                github::publish_summary(results, "")?;
                let path = &self.paths[0];
                let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
                github::defuse(&text()) + &github::annotations(results, folder)
            }
        })
    }
}

/// Of `all` the folder's rows, those that were just `graded` and their partners'. A fault of the grader is told
/// even where the folder keeps an earlier mark.
fn this_run(mut all: Results, graded: Results) -> Results {
    let (failed, done): (Vec<Report>, Vec<Report>) = graded
        .submissions
        .into_iter()
        .partition(|report| report.status == crate::report::Status::GraderError);
    let ids = BTreeSet::from_iter(done.iter().map(|report| &report.id));
    let mut rows = std::mem::take(&mut all.submissions);
    rows.retain(|row| {
        ids.contains(&row.id)
            || row.adjustment.iter().flat_map(|adjustment| &adjustment.work_of).any(|id| ids.contains(id))
    });
    rows.extend(failed);
    rows.sort_by(|one, other| one.id.cmp(&other.id));
    Results { shard: graded.shard, ..all.with(rows) }
}
