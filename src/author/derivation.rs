//! The reference's derivation of a call, as an indented tree: the conclusion, then its premises.

use std::slice;

use crate::course::LiveSession;
use crate::error::{Error, Result};
use crate::reference::Session;
use crate::report::text::{BOLD, LEADS_TO};
use crate::sheet::{Judgement, Sheet};

const MOST_STEPS: usize = 5000;

/// A judgement that is still to be written.
struct PendingStep {
    judgement: Judgement,
    /// What is drawn before it on its line.
    branch: String,
    /// What is drawn before the branches of its premises.
    indent: String,
}

pub fn derivation(reference: &mut LiveSession<'_>, call: &str, sheet: &Sheet) -> Result<String> {
    let root = Judgement { call: call.to_owned(), expect: reference.answer(call)? };
    if !root.has_value() {
        return Ok(sheet.written_answer(call, &root.expect) + "\n");
    }
    let mut lines = Vec::new();
    let mut pending = vec![PendingStep { judgement: root, branch: String::new(), indent: String::new() }];
    while let Some(PendingStep { judgement, branch, indent }) = pending.pop() {
        let step = reference.steps(slice::from_ref(&judgement.call))?.pop().flatten();
        if step.is_none() && lines.is_empty() {
            let answer = judgement.expect;
            return Err(Error::new(format!("the sheet has no rule for this call; its answer is {answer}")));
        }
        if lines.len() == MOST_STEPS {
            return Err(Error::new(format!("the derivation has more than {MOST_STEPS} steps")));
        }
        let mut rule = String::new();
        if let Some(step) = step {
            rule = format!("{}  ", step.rule);
            push_premises(&mut pending, step.premises, &indent);
        }
        let conclusion = written(reference, &judgement, sheet)?;
        lines.push(format!("{branch}{BOLD}{rule}{BOLD:#}{conclusion}\n"));
    }
    Ok(lines.concat())
}

/// The last premise goes on the stack first, so that it is written last.
fn push_premises(pending: &mut Vec<PendingStep>, premises: Vec<Judgement>, indent: &str) {
    let count = premises.len();
    for (index, judgement) in premises.into_iter().enumerate().rev() {
        let is_last = index + 1 == count;
        let branch = if is_last { "└─ " } else { "├─ " };
        let below = if is_last { "   " } else { "│  " };
        pending.push(PendingStep {
            judgement,
            branch: format!("{indent}{branch}"),
            indent: format!("{indent}{below}"),
        });
    }
}

/// A call and its answer. The answer is in concrete syntax if the call is, or if the sheet asks for it.
fn written(reference: &mut LiveSession<'_>, judgement: &Judgement, sheet: &Sheet) -> Result<String> {
    let Judgement { call, expect } = judgement;
    let quoted_call = reference.quoted(call)?;
    let quotes_answer = sheet.quote_answers || quoted_call != *call;
    let answer = if quotes_answer { reference.quoted(expect)? } else { expect.clone() };
    let written_call = sheet.written_call(&quoted_call);
    let written_answer = sheet.written_answer(call, &answer);
    Ok(format!("{written_call} {LEADS_TO} {written_answer}"))
}
