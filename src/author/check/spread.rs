//! How the reference's answers to the generated cases are spread. Cases that all get the same one test little.

use std::collections::BTreeMap;

use crate::report::wording::grading::count;
use crate::sheet::{Case, Origin, Sheet, function, is_error};

/// The share of one answer, or of errors, in percent, from which the author is warned.
const NEARLY_ALL: usize = 90;
/// With fewer generated calls than this, a share says too little for a warning.
const ENOUGH_CALLS: usize = 10;

/// The answers to the generated calls of one function.
#[derive(Default)]
struct Spread {
    /// How many calls expect each answer.
    answers: BTreeMap<String, usize>,
    calls: usize,
    errors: usize,
}

pub fn remarks(sheet: &Sheet) -> Vec<String> {
    let mut remarks = Vec::new();
    for known in sheet.asked_functions() {
        let cases: Vec<&Case> =
            sheet.calls().filter(|case| function(&case.judgement().call) == known.tag).collect();
        if cases.is_empty() {
            remarks.push(format!("warning: no case calls `{}`", known.name));
        }
        remarks.extend(remarks_on(&known.name, &spread(sheet, &cases)));
    }
    remarks
}

fn spread(sheet: &Sheet, cases: &[&Case]) -> Spread {
    let mut spread = Spread::default();
    for case in cases {
        if case.origin != Origin::Generated {
            continue;
        }
        let answer = sheet.written_answer(&case.judgement().call, &case.judgement().expect);
        *spread.answers.entry(answer).or_default() += 1;
        spread.calls += 1;
        if is_error(&case.judgement().expect) {
            spread.errors += 1;
        }
    }
    spread
}

fn remarks_on(function: &str, spread: &Spread) -> Vec<String> {
    let Some((commonest, times)) = spread.answers.iter().max_by_key(|(_, times)| **times) else {
        return Vec::new();
    };
    let share = 100 * times / spread.calls;
    let share_of_errors = 100 * spread.errors / spread.calls;
    let calls = count(spread.calls, "generated call", "generated calls");
    let different = count(spread.answers.len(), "answer", "different answers");
    let mut summary = format!("`{function}`: {calls}, {different}");
    if share > 0 {
        summary += &format!("; {share}% are `{commonest:.60}`");
    }
    let mut remarks = vec![summary];
    if spread.calls < ENOUGH_CALLS {
        return remarks;
    }
    let advice = format!("Write cases of `{function}` with other answers");
    if share >= NEARLY_ALL {
        remarks.push(format!("warning: nearly all of those are the same. {advice}"));
    } else if share_of_errors >= NEARLY_ALL {
        remarks.push(format!("warning: {share_of_errors}% of those are errors. {advice}"));
    }
    remarks
}
