//! Names the code of the solution that no case reaches. A student can get it wrong for free.

use crate::course::CourseGrader;
use crate::course::coverage::{Branch, BranchKind, Coverage};
use crate::error::Result;
use crate::package::TeacherCopy;
use crate::report::wording::grading::count;
use crate::rust::Source;
use crate::sheet::Material;

/// How many characters of a pattern or a condition are shown.
const LONGEST_QUOTE: usize = 50;

const NOT_MEASURED: &str =
    "what the cases reach was not measured: the solution does not build with a probe in each branch";

const NO_CALL: &str = "what tests and runs reach is not measured: `--mutants` shows what they miss";
const NO_CASE_REACHES: &str = "warning: no case reaches this code of the solution, \
    so a mistake there costs nothing. Write a case for each";
const NO_CALL_REACHES: &str =
    "no call reaches this code of the solution. A test or a run may: `--mutants` shows what they miss";

pub fn remarks(grader: &CourseGrader, material: &Material) -> Result<Vec<String>> {
    // Only calls tell what they have run, and a test or a run may reach all the rest.
    let has_only_calls = grader.sheet.cases().all(|case| case.call().is_some() || case.lint().is_some());
    if !has_only_calls && grader.sheet.calls().next().is_none() {
        return Ok(vec![NO_CALL.to_owned()]);
    }
    if !grader.builder().needs_program {
        return Ok(Vec::new());
    }
    let solution = grader.teacher.around(&material.solution()?);
    let Some(mut coverage) = Coverage::measure(grader, &solution)? else {
        return Ok(vec![NOT_MEASURED.to_owned()]);
    };
    coverage.unreached.retain(|branch| is_to_be_written(&branch.file, &solution, &grader.teacher));
    if coverage.unreached.is_empty() {
        return Ok(Vec::new());
    }
    let heading = if has_only_calls { NO_CASE_REACHES } else { NO_CALL_REACHES };
    let mut warning = format!("{heading}\n");
    for branch in &coverage.unreached {
        let path = material.shown_in_solution(&branch.file);
        warning += &format!("{path}:{}: {}\n", branch.line, description(branch));
    }
    if coverage.uncounted_cases > 0 {
        let cases = count(coverage.uncounted_cases, "case", "cases");
        warning += &format!("This does not count {cases} on which the solution ran into a limit\n");
    }
    Ok(vec![warning])
}

/// A `fixed` file is the teacher's, and one that the solution leaves as it is has nothing to write.
fn is_to_be_written(file: &str, solution: &Source, teacher: &TeacherCopy) -> bool {
    !teacher.public.files.contains_key(file) && teacher.starter.get(file) != solution.files.get(file)
}

fn description(branch: &Branch) -> String {
    let function = &branch.function;
    let part = match &branch.kind {
        BranchKind::Function => return format!("the function `{function}`"),
        BranchKind::Arm { pattern } => format!("the arm `{}`", shortened(pattern)),
        BranchKind::Then { condition } => format!("the branch `if {}`", shortened(condition)),
        BranchKind::Else { condition } => format!("the `else` of `if {}`", shortened(condition)),
        BranchKind::LetElse { pattern } => format!("the `else` of `let {}`", shortened(pattern)),
        BranchKind::Loop => "the body of a loop".to_owned(),
    };
    format!("{part}, in `{function}`")
}

fn shortened(code: &str) -> String {
    if code.chars().count() > LONGEST_QUOTE { format!("{code:.LONGEST_QUOTE$}…") } else { code.to_owned() }
}
