//! Asks the probed solution every case of the sheet.

use std::collections::BTreeSet;

use super::branches::Branch;
use super::probed::ProbedSolution;
use crate::course::live::CourseGrader;
use crate::error::Result;
use crate::reference::program::{replies, roomy_runner};
use crate::reference::request::Request;
use crate::reference::session::Asked;
use crate::rust::Source;
use crate::sheet::{Case, DIVERGES};
use crate::term::Term;

/// A call that does not end is stopped after this many probes, in time to tell what it has run.
const STEPS_OF_AN_ENDLESS_CALL: i64 = 10_000;

pub struct Coverage {
    /// The branches that no case runs, without those that lie in another such branch.
    pub unreached: Vec<Branch>,
    /// How many cases ran into a limit before they could tell what they had run.
    pub uncounted_cases: usize,
}

impl Coverage {
    /// `None` if `solution` does not build with its probes.
    pub fn measure(grader: &CourseGrader, solution: &Source) -> Result<Option<Coverage>> {
        let probed = ProbedSolution::new(solution);
        let Some(program) = probed.build(&grader.compiler)? else { return Ok(None) };
        let mut runner = roomy_runner(Some(&program), grader.sheet.budget);
        let requests: Vec<Asked<'_>> = grader.sheet.calls().map(request).collect();

        let mut reached = BTreeSet::new();
        let mut uncounted_cases = 0;
        for reply in replies(&mut runner, &requests)? {
            match reply.outcome {
                Ok(list) => reached.extend(branch_numbers(&list)),
                Err(_) => uncounted_cases += 1,
            }
        }
        Ok(Some(Coverage { unreached: outermost_unreached(&probed.branches, &reached), uncounted_cases }))
    }
}

fn request(case: &Case) -> Asked<'_> {
    let steps = if case.judgement().expect == DIVERGES { STEPS_OF_AN_ENDLESS_CALL } else { i64::MAX };
    Request::Sample(&case.judgement().call, steps)
}

fn branch_numbers(list: &str) -> Vec<usize> {
    let Ok(Term::List(items)) = list.parse() else { return Vec::new() };
    let mut numbers = Vec::new();
    for item in items {
        if let Term::Int(number) = item {
            numbers.push(number as usize);
        }
    }
    numbers
}

fn outermost_unreached(branches: &[Branch], reached: &BTreeSet<usize>) -> Vec<Branch> {
    let mut unreached = Vec::new();
    for (number, branch) in branches.iter().enumerate() {
        let is_in_reached_code = branch.parent.is_none_or(|parent| reached.contains(&parent));
        if is_in_reached_code && !reached.contains(&number) {
            unreached.push(branch.clone());
        }
    }
    unreached
}
