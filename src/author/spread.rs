//! How the reference's answers to the generated cases are spread. Cases that all get the same one test little.

use std::collections::BTreeMap;

use crate::report::wording::grading::count;
use crate::sheet::{Origin, Sheet, function};

/// The share of one answer, in percent, from which the author is warned.
const NEARLY_ALL: usize = 90;

/// A remark for each function.
pub fn spread(sheet: &Sheet) -> Vec<String> {
    let cases = Vec::from_iter(sheet.cases());
    let mut remarks = Vec::new();
    for known in &sheet.signature.functions {
        let own = cases.iter().filter(|case| function(&case.judgement.call) == known.tag);
        if own.clone().next().is_none() {
            remarks.push(format!("warning: no case calls `{}`", known.name));
        }
        let mut answers: BTreeMap<String, usize> = BTreeMap::new();
        for case in own.filter(|case| case.origin == Origin::Generated) {
            let answer = sheet.written_answer(&case.judgement.call, &case.judgement.expect);
            *answers.entry(answer).or_default() += 1;
        }
        let all: usize = answers.values().sum();
        let Some((commonest, times)) = answers.iter().max_by_key(|(_, times)| **times) else { continue };
        let (calls, share) = (count(all, "generated call", "generated calls"), 100 * times / all);
        let different = count(answers.len(), "answer", "different answers");
        remarks.push(format!("`{}`: {calls}, {different}; {share}% are `{commonest:.60}`", known.name));
        if share >= NEARLY_ALL && all >= 10 {
            remarks.push(format!(
                "warning: nearly all of those are the same. Write cases of `{}` with other answers",
                known.name
            ));
        }
    }
    remarks
}
