//! How the reference's answers to the generated cases are spread. Cases that all get the same one test little.

use std::collections::BTreeMap;

use crate::report::wording::grading::count;
use crate::sheet::{Case, Origin, Sheet, function};

/// The share of one answer, in percent, from which the author is warned.
const NEARLY_ALL: usize = 90;
/// With fewer generated calls than this, a share says too little for a warning.
const ENOUGH_CALLS: usize = 10;

pub fn remarks(sheet: &Sheet) -> Vec<String> {
    let mut remarks = Vec::new();
    for known in &sheet.signature.functions {
        let cases: Vec<&Case> =
            sheet.cases().filter(|case| function(&case.judgement.call) == known.tag).collect();
        if cases.is_empty() {
            remarks.push(format!("warning: no case calls `{}`", known.name));
        }
        let answers = generated_answers(sheet, &cases);
        remarks.extend(remarks_on(&known.name, &answers));
    }
    remarks
}

/// How many of the generated `cases` expect each answer.
fn generated_answers(sheet: &Sheet, cases: &[&Case]) -> BTreeMap<String, usize> {
    let mut answers = BTreeMap::new();
    for case in cases {
        if case.origin == Origin::Generated {
            let answer = sheet.written_answer(&case.judgement.call, &case.judgement.expect);
            *answers.entry(answer).or_default() += 1;
        }
    }
    answers
}

fn remarks_on(function: &str, answers: &BTreeMap<String, usize>) -> Vec<String> {
    let Some((commonest, times)) = answers.iter().max_by_key(|(_, times)| **times) else { return Vec::new() };
    let total: usize = answers.values().sum();
    let share = 100 * times / total;
    let calls = count(total, "generated call", "generated calls");
    let different = count(answers.len(), "answer", "different answers");
    let mut remarks = vec![format!("`{function}`: {calls}, {different}; {share}% are `{commonest:.60}`")];
    if share >= NEARLY_ALL && total >= ENOUGH_CALLS {
        let advice = format!("Write cases of `{function}` with other answers");
        remarks.push(format!("warning: nearly all of those are the same. {advice}"));
    }
    remarks
}
