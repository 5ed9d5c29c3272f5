//! Finds the groups that a function earns by giving one answer whatever it is asked.

use std::collections::{BTreeMap, BTreeSet};

use crate::sheet::{Compare, Group, Judgement, Points, Sheet, function};

pub fn remark(sheet: &Sheet) -> Option<String> {
    let mut lines = String::new();
    for question in &sheet.questions {
        for group in &question.groups {
            if group.points > Points::ZERO
                && let Some(answers) = earning_answers(sheet, group)
            {
                lines += &format!("{}: {} `{}`, by {answers}\n", group.place, question.id, group.name);
            }
        }
    }
    if lines.is_empty() {
        return None;
    }
    Some(format!(
        "warning: one constant answer earns each of these groups. Write a case with another\n{lines}"
    ))
}

/// The constant answer of each function that `group` calls, if they all have one.
fn earning_answers(sheet: &Sheet, group: &Group) -> Option<String> {
    if group.cases.iter().any(|case| case.call().is_none() && !case.is_forbid()) {
        return None;
    }
    let mut by_function: BTreeMap<&str, Vec<&Judgement>> = BTreeMap::new();
    for case in group.calls() {
        by_function.entry(function(&case.judgement().call)).or_default().push(case.judgement());
    }
    let mut answers = Vec::new();
    for cases in by_function.values() {
        let constant = constant_answer(&sheet.compare, cases)?;
        let written = sheet.written_answer(&cases[0].call, constant);
        answers.push(format!("`{written:.60}`"));
    }
    if answers.is_empty() { None } else { Some(answers.join(" and ")) }
}

/// An answer that passes all these cases of one function. What a checker would accept is not known.
fn constant_answer<'a>(compare: &Compare, cases: &[&'a Judgement]) -> Option<&'a str> {
    if cases.iter().any(|case| compare.is_checked(&case.call)) {
        return None;
    }
    let expected: BTreeSet<&str> = cases.iter().map(|case| case.expect.as_str()).collect();
    let passes_all =
        |answer: &&str| cases.iter().all(|case| compare.accepts(&case.call, &case.expect, answer));
    expected.into_iter().find(passes_all)
}
