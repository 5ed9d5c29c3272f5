//! Each written case must be fair for its question, and its rule must be one that the sheet lists.

use std::collections::BTreeSet;
use std::slice;

use super::review::Requirement;
use crate::course::CourseGrader;
use crate::error::Result;
use crate::reference::Session;
use crate::sheet::{Case, Group, Origin, Question};

pub fn cases_are_fair(grader: &CourseGrader) -> Result<Requirement> {
    let public = grader.sheet.cases_from(Origin::Public).count();
    let hidden = grader.sheet.cases_from(Origin::Hidden).count();
    let generated = grader.sheet.cases_from(Origin::Generated).count();
    let claim =
        format!("the cases are valid and fair: {public} public, {hidden} hidden, {generated} generated");
    Ok(Requirement { claim, faults: faults(grader)? })
}

fn faults(grader: &CourseGrader) -> Result<Vec<String>> {
    let mut reference = grader.reference.session();
    let mut faults = Vec::new();
    let mut rules = BTreeSet::new();
    for question in &grader.sheet.questions {
        for case in written_cases_with_a_value(question) {
            let call = slice::from_ref(&case.judgement().call);
            // A call that the reference does not answer is the fault of the solution, and is reported there.
            if reference.fair(&question.id, call)?.is_empty() {
                faults.push(format!("{}: `{}` is not fair for {}", case.place, case.name, question.id));
            }
            for step in reference.steps(call)?.into_iter().flatten() {
                rules.insert(step.rule);
            }
        }
    }
    for rule in rules {
        if !grader.sheet.rules.contains_key(&rule) {
            faults.push(format!("rules.rs names `{rule}`, which is not under [rules] in sheet.toml"));
        }
    }
    Ok(faults)
}

fn written_cases_with_a_value(question: &Question) -> impl Iterator<Item = &Case> {
    let cases = question.groups.iter().flat_map(Group::calls);
    cases.filter(|case| case.origin != Origin::Generated && case.judgement().has_value())
}
