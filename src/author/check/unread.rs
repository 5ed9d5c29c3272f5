//! Tells the author what the calls that are drawn from the types can cost, when nothing vouches for them.

use crate::course::CourseGrader;
use crate::sheet::{Origin, Sheet, function};

const MEANING: &str = "the drawn calls are unread, since the sheet has neither generate.rs nor fairness.rs
Code that passes a function's written cases loses nothing by failing a few of them, unless you uphold the finding
See docs/marking.md#findings";

pub fn remark(grader: &CourseGrader) -> Option<String> {
    let sheet = &grader.sheet;
    let has_drawn_calls = sheet.cases_from(Origin::Generated).next().is_some();
    if !grader.reference.draws_unread_calls || !has_drawn_calls {
        return None;
    }
    let functions = functions_with_drawn_calls_only(sheet).join(", ");
    if functions.is_empty() {
        return Some(MEANING.to_owned());
    }
    Some(format!("{MEANING}\nThese have no written case, so their drawn calls are charged: {functions}"))
}

fn functions_with_drawn_calls_only(sheet: &Sheet) -> Vec<String> {
    let mut names = Vec::new();
    for known in &sheet.signature.functions {
        let cases = sheet.calls().filter(|case| function(&case.judgement().call) == known.tag);
        let origins: Vec<Origin> = cases.map(|case| case.origin).collect();
        if !origins.is_empty() && origins.iter().all(|origin| *origin == Origin::Generated) {
            names.push(format!("`{}`", known.name));
        }
    }
    names
}
