//! One run of grading, from the paths to the results.

use std::path::PathBuf;
use std::slice;

use indicatif::{ProgressBar, ProgressStyle};

use super::ledger::Ledger;
use super::plan::GradingPlan;
use super::same_course::CurrentCourse;
use super::{contested, decisions, grader, namesakes, remarks, rows, starter, submission};
use crate::batch;
use crate::course::{Course, CourseGrader};
use crate::error::Result;
use crate::export::findings;
use crate::export::out::Out;
use crate::export::sources::Sources;
use crate::files::Files;
use crate::intake::{self, ExpectedPackage, IntakeRequest, KeptCode, Submission};
use crate::report::{Report, Results, Shard};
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
    let given = contested::sort_paths(plan.paths, plan.sheet)?;
    let mut submissions = find_submissions(plan, course, &material, &given.handed_in, given.kept)?;
    let out = plan.out.open(plan.sheet)?;
    let mut ledger = match &plan.out.out {
        Some(folder) => Some(Ledger::read(folder)?),
        None => None,
    };
    let grader = grader::open(plan, course, &material)?;
    let starter = starter::read(&material)?;
    let current = CurrentCourse { course, material: &material, sheet: &grader.sheet, starter: &starter };

    let mut notices = Vec::new();
    if !plan.changes_course {
        for folder in &given.folders_of_results {
            current.require_for(&Ledger::read(folder)?)?;
        }
    }
    if let Some(ledger) = &mut ledger {
        notices.extend(current.take_over(ledger, plan)?);
        notices.extend(namesakes::settle(&mut submissions, ledger, plan.paths));
    }
    let shard = apply_decisions(plan, out.as_ref(), &grader, &mut submissions)?;

    let starters = starter::in_each_language(&material)?;
    let mut graded = grade_all(plan, &grader, &submissions, &starters);
    graded.sources.starter = starter;
    graded.results.shard = shard;
    notices.extend(remarks::about(&graded.results, ledger.as_ref()));
    if let (Some(out), Some(ledger)) = (out, ledger) {
        return Ok(write(&out, &ledger, graded, notices));
    }
    findings::add_notice(&mut notices, &graded.results, UNDECIDED);
    Ok(GradedClass { results: graded.results, hidden: graded.hidden, notices: Ok(notices) })
}

fn find_submissions(
    plan: &GradingPlan<'_>,
    course: &Course,
    material: &Material,
    paths: &[PathBuf],
    kept: Vec<KeptCode>,
) -> Result<Vec<Submission>> {
    let request = IntakeRequest {
        paths,
        extent: plan.extent,
        api: Api::read(material)?,
        package: ExpectedPackage::read(material, course)?,
        out: plan.out.out.as_deref(),
        deadline: plan.deadline,
        kept,
    };
    let submissions = intake::find(request)?;
    if plan.checks_sheet && !paths.is_empty() {
        intake::require_sheet(&submissions, course, plan.sheet)?;
    }
    Ok(submissions)
}

/// Leaves in `submissions` the share to grade, with the files that the instructor has chosen.
fn apply_decisions(
    plan: &GradingPlan<'_>,
    out: Option<&Out>,
    grader: &CourseGrader,
    submissions: &mut Vec<Submission>,
) -> Result<Option<Shard>> {
    // The decisions are about the whole class, so they are checked before a share is taken.
    if let Some(out) = out {
        decisions::check_against_class(out, &grader.sheet, submissions)?;
    }
    let shard = plan.share.map(|share| share.take(submissions));
    if let Some(out) = out {
        // Kept code is already what was chosen.
        for submission in submissions.iter_mut().filter(|submission| submission.earlier_row.is_none()) {
            decisions::choose_files(slice::from_mut(submission), &out.adjustments)?;
        }
    }
    Ok(shard)
}

/// What this run has graded, before any of it is written.
struct NewRows {
    results: Results,
    sources: Sources,
    hidden: String,
}

fn grade_all(
    plan: &GradingPlan<'_>,
    grader: &CourseGrader,
    submissions: &[Submission],
    starters: &[Files],
) -> NewRows {
    let style = ProgressStyle::with_template(PROGRESS).expect("the template is valid");
    let bar = ProgressBar::new(submissions.len() as u64).with_style(style);
    let grade_one = |submission: &Submission| {
        let graded = submission::grade(grader, submission, starters, plan.shows_hidden);
        bar.inc(1);
        graded
    };
    let all = batch::map(submissions, plan.jobs, grade_one);
    bar.finish_and_clear();

    let mut reports = Vec::new();
    let mut hidden = String::new();
    let mut sources = Sources::default();
    for graded in all {
        hidden += &graded.hidden;
        sources.by_id.insert(graded.report.id.clone(), graded.files);
        reports.push(Report { sandbox: plan.uses_sandbox, ..graded.report });
    }
    NewRows { results: Results::new(&grader.sheet, reports), sources, hidden }
}

/// Adds the new rows to the folder, which applies the instructor's decisions to them.
fn write(out: &Out, ledger: &Ledger, new: NewRows, mut notices: Vec<String>) -> GradedClass {
    let NewRows { results, sources, hidden } = new;
    match out.write(results.clone(), sources) {
        Ok((all, notices_of_folder)) => {
            notices.extend(notices_of_folder);
            let notices = ledger.write().map(|()| notices);
            GradedClass { results: rows::of_this_run(all, results), hidden, notices }
        }
        Err(error) => GradedClass { results, hidden, notices: Err(error) },
    }
}
