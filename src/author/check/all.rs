//! Runs all the checks of one sheet.

use super::review::{Requirement, SheetReview};
use super::{
    constants, costs, diagnoses, fairness, rewrites, solution, spread, starter, strays, tests, translations,
    unreached, unread,
};
use crate::author::secrets;
use crate::cache::Cache;
use crate::course::{ANSWERS, CaseKinds, Course, CourseGrader};
use crate::error::{Error, Result};
use crate::files;
use crate::run::Role;
use crate::sandbox;
use crate::sheet::Material;

/// A sheet that was checked.
pub struct CheckedSheet {
    pub review: SheetReview,
    /// It has its generated cases, and is ready to grade.
    pub grader: CourseGrader,
}

/// Also brings up to date the answers of the known mistakes, which the course stores.
pub fn check(course: &Course, material: &Material, cache: Cache) -> Result<CheckedSheet> {
    let mut leaks = secrets::leaks(course, material)?;
    let strays = strays::remarks(material);
    let mut checked = match check_contents(course, material, cache) {
        Ok(checked) => checked,
        Err(error) => {
            // A file that is out of place is often the cause.
            let lines = [vec![error.to_string()], leaks, strays].concat();
            return Err(Error::new(lines.join("\n")));
        }
    };
    if leaks.is_empty() {
        // The review has graded the starter itself.
        leaks = secrets::solved_translations(&checked.grader, material)?;
    }
    if !leaks.is_empty() {
        let claim = format!("nothing private is in {}", material.public(""));
        checked.review.requirements.push(Requirement { claim, faults: leaks });
    }
    checked.review.remarks.extend(strays);
    Ok(checked)
}

fn check_contents(course: &Course, material: &Material, cache: Cache) -> Result<CheckedSheet> {
    let mut grader = CourseGrader::live(material, cache, role(material), None)?;
    // An `expect` that the reference fails is no error here: the review lists all of them.
    grader.settle_expectations()?;
    grader.generate()?;
    let answers = grader.answers(material);
    let mut review = review(&grader, material)?;
    if !grader.sheet.mistakes.is_empty()
        && let Some(remark) = store_answers(course, material, &answers)
    {
        review.remarks.push(remark);
    }
    Ok(CheckedSheet { review, grader })
}

/// Tests and runs are tried in the sandbox where there is one, since it refuses things that they may need.
fn role(material: &Material) -> Role {
    let kinds = CaseKinds::of(material);
    let has_only_calls = kinds.has_calls && !kinds.has_tests && !kinds.has_runs;
    if has_only_calls || sandbox::missing().is_some() { Role::Unconfined } else { Role::Sandboxed }
}

fn review(grader: &CourseGrader, material: &Material) -> Result<SheetReview> {
    let sheet = &grader.sheet;
    let variants = rewrites::grade_variants(grader);
    let mistakes = rewrites::grade_mistakes(grader);
    let starter_gets_nothing = starter::gets_nothing(grader, material)?;
    let requirements = vec![
        fairness::cases_are_fair(grader)?,
        solution::passes_every_case(grader, material)?,
        starter_gets_nothing,
        rewrites::variants_get_full_marks(&variants),
        rewrites::mistakes_fail_a_public_case(&mistakes),
    ];

    let graded = rewrites::graded_mistakes(sheet, &mistakes);
    let mut remarks = unreached::remarks(grader, material)?;
    remarks.extend(tests::remarks(grader, material)?);
    remarks.extend(spread::remarks(sheet));
    if let Some(remark) = constants::remark(sheet) {
        remarks.push(remark);
    }
    if let Some(remark) = unread::remark(grader) {
        remarks.push(remark);
    }
    remarks.extend(translations::remarks(sheet, material));
    remarks.extend(diagnoses::remarks(&graded));
    if !graded.is_empty() {
        remarks.push(costs::remark(&graded));
    }
    Ok(SheetReview { sheet: sheet.name.clone(), requirements, remarks })
}

/// Writes `answers` in the course, unless it has them already, and says what came of it.
fn store_answers(course: &Course, material: &Material, answers: &str) -> Option<String> {
    let Course::Folder(root) = course else { return None };
    let path = material.private(ANSWERS);
    let is_up_to_date = material.document(&path).is_ok_and(|stored| stored.text == answers);
    if is_up_to_date {
        return None;
    }
    match files::replace(&root.join(&path), answers.as_bytes()) {
        Ok(()) => Some(format!("wrote {path}, which spares grading from building the known mistakes")),
        Err(error) => Some(format!("{error}; grading will build the known mistakes that it needs")),
    }
}
