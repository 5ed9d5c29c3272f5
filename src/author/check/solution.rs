//! The solution must pass every case, with stack to spare for a student's less careful code.

use std::collections::BTreeSet;

use super::review::Requirement;
use crate::course::CourseGrader;
use crate::error::Result;
use crate::judge::Verdict;
use crate::reference::session::advice;
use crate::report::{Failure, text, wording};
use crate::run::Runner;
use crate::sheet::{Budget, Case, Judgement, Material, Sheet};

/// The author may see hidden cases, so this reads the judge's results and not a report.
pub fn passes_every_case(grader: &CourseGrader, material: &Material) -> Result<Requirement> {
    let sheet = &grader.sheet;
    let path = material.solution_path();
    let mut build = grader.build_own(&path, &material.solution()?)?;
    let program = build.program.take();
    let quarter_of_the_stack = Budget { stack: sheet.budget.stack / 4, ..sheet.budget };
    let mut judge = grader.judge(&mut build);
    judge.runner = Runner::of(program.as_ref(), quarter_of_the_stack);

    let mut faults = Vec::new();
    let mut all_advice = BTreeSet::new();
    for group in judge.judge()? {
        for result in &group.cases {
            let Some(verdict) = &result.verdict else { continue };
            if matches!(verdict, Verdict::Skipped) {
                continue;
            }
            match Failure::of_process(result) {
                Some(failure) => faults.push(format!("{}:\n{}", result.case.place, text::failure(&failure))),
                None => faults.push(fault(sheet, result.case, verdict)),
            }
            if let Verdict::Stopped(stop) = verdict
                && let Some(advice) = advice(stop)
            {
                all_advice.insert(advice.to_owned());
            }
        }
    }
    faults.extend(all_advice);
    if !faults.is_empty() {
        for file in material.unsolved_files()? {
            faults.push(format!("{path} has no {file}, so the starter's is used, with its todo!()"));
        }
    }
    let stack = if program.is_some() { ", in a quarter of the stack" } else { "" };
    let claim = format!("the reference passes every case{stack}");
    Ok(Requirement { claim, faults })
}

fn fault(sheet: &Sheet, case: &Case, verdict: &Verdict) -> String {
    let Judgement { call, expect } = case.judgement();
    let expected = sheet.written_answer(call, expect);
    let actual = match verdict.answer() {
        Some(answer) => sheet.written_answer(call, answer),
        None => wording::failure::actual(verdict),
    };
    format!("{}: `{}` expects {expected}, but got: {actual}", case.place, case.name)
}
