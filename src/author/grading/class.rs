//! One run of grading, from the paths to the results.

use indicatif::{ProgressBar, ProgressStyle};

use super::plan::GradingPlan;
use super::submission::{self, Graded};
use super::{decisions, grader, rows};
use crate::batch;
use crate::course::{Course, CourseGrader};
use crate::error::Result;
use crate::export::findings;
use crate::export::out::Out;
use crate::export::sources::{self, Sources};
use crate::files::Files;
use crate::intake::{self, ExpectedPackage, Submission};
use crate::report::{Report, Results};
use crate::rust::api::Api;
use crate::sheet::Material;

const PROGRESS: &str = "grading {wide_bar} {pos}/{len}, {eta} left";
const UNDECIDED: &str = "grade with --out, and report.html lists what to uphold or forgive";

pub struct GradedClass {
    /// The rows of this run.
    pub results: Results,
    /// The hidden failures, for the terminal.
    pub hidden: String,
    /// What came of writing the folder of results. The marks can be shown even if that failed.
    pub notices: Result<Vec<String>>,
}

pub fn grade(plan: &GradingPlan<'_>, course: &Course) -> Result<GradedClass> {
    let material = course.material(plan.sheet)?;
    let mut submissions = find_submissions(plan, course, &material)?;
    let out = plan.out.open(plan.sheet)?;
    let grader = grader::open(plan, course, &material)?;
    // The decisions are about the whole class, so they are checked before a share is taken.
    if let Some(out) = &out {
        decisions::check_against_class(out, &grader.sheet, &submissions)?;
    }
    let shard = plan.share.map(|share| share.take(&mut submissions));
    if let Some(out) = &out {
        decisions::choose_files(&mut submissions, &out.adjustments)?;
    }

    let mut reports = Vec::new();
    let mut hidden = String::new();
    let mut sources = Sources { starter: starter(&material)?, ..Sources::default() };
    for graded in grade_all(plan, &grader, &submissions) {
        hidden += &graded.hidden;
        sources.by_id.insert(graded.report.id.clone(), graded.files);
        reports.push(Report { sandbox: plan.uses_sandbox, ..graded.report });
    }
    let results = Results { shard, ..Results::new(&grader.sheet, reports) };
    if let Some(out) = out {
        return Ok(write(&out, results, sources, hidden));
    }
    let mut notices = Vec::new();
    findings::add_notice(&mut notices, &results, UNDECIDED);
    Ok(GradedClass { results, hidden, notices: Ok(notices) })
}

fn find_submissions(plan: &GradingPlan<'_>, course: &Course, material: &Material) -> Result<Vec<Submission>> {
    let api = Api::read(material)?;
    let package = ExpectedPackage::read(material, course)?;
    let results_folder = plan.out.out.as_deref();
    let submissions = intake::find(plan.paths, plan.extent, api, package, results_folder)?;
    if plan.checks_sheet {
        intake::require_sheet(&submissions, course, plan.sheet)?;
    }
    Ok(submissions)
}

/// The starter's code, as the folder of results keeps it. A sheet may have none.
fn starter(material: &Material) -> Result<Files> {
    if material.is_package() {
        return Ok(sources::kept(&material.starter()?));
    }
    let mut files = Files::new();
    if let Ok(starter) = material.document(&material.public("starter.rs")) {
        files.insert(sources::LONE_STARTER.to_owned(), starter.text.into_bytes());
    }
    Ok(files)
}

fn grade_all(plan: &GradingPlan<'_>, grader: &CourseGrader, submissions: &[Submission]) -> Vec<Graded> {
    let style = ProgressStyle::with_template(PROGRESS).expect("the template is valid");
    let bar = ProgressBar::new(submissions.len() as u64).with_style(style);
    let grade_one = |submission: &Submission| {
        let graded = submission::grade(grader, submission, plan.shows_hidden);
        bar.inc(1);
        graded
    };
    let graded = batch::map(submissions, plan.jobs, grade_one);
    bar.finish_and_clear();
    graded
}

/// Adds `results` to the folder, which applies the instructor's decisions to them.
fn write(out: &Out, results: Results, sources: Sources, hidden: String) -> GradedClass {
    match out.write(results.clone(), sources) {
        Ok((all, notices)) => {
            GradedClass { results: rows::of_this_run(all, results), hidden, notices: Ok(notices) }
        }
        Err(error) => GradedClass { results, hidden, notices: Err(error) },
    }
}
