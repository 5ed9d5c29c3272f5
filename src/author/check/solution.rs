//! The solution must pass every case, with stack to spare for a student's less careful code.

use super::review::Requirement;
use crate::course::CourseGrader;
use crate::error::Result;
use crate::judge::Verdict;
use crate::report::wording;
use crate::run::Runner;
use crate::sheet::{Budget, Case, Judgement, Material, Sheet};

/// The author may see hidden cases, so this reads the judge's results and not a report.
pub fn passes_every_case(grader: &CourseGrader, material: &Material) -> Result<Requirement> {
    let sheet = &grader.sheet;
    let path = material.private("solution.rs");
    let program = grader.compiler.solution(&path, material.document(&path)?.text)?;
    let quarter_of_the_stack = Budget { stack: sheet.budget.stack / 4, ..sheet.budget };
    let mut judge = grader.judge(&program);
    judge.runner = Runner::new(&program, quarter_of_the_stack);

    let mut faults = Vec::new();
    for group in judge.judge()? {
        for result in &group.cases {
            match &result.verdict {
                None | Some(Verdict::Skipped) => {}
                Some(verdict) => faults.push(fault(sheet, result.case, verdict)),
            }
        }
    }
    let claim = "the reference passes every case, in a quarter of the stack".to_owned();
    Ok(Requirement { claim, faults })
}

fn fault(sheet: &Sheet, case: &Case, verdict: &Verdict) -> String {
    let Judgement { call, expect } = &case.judgement;
    let expected = sheet.written_answer(call, expect);
    let actual = match verdict.answer() {
        Some(answer) => sheet.written_answer(call, answer),
        None => wording::failure::actual(verdict),
    };
    format!("{}: `{}` expects {expected}, but got: {actual}", case.place, case.name)
}
