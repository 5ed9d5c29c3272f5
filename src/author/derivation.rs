//! The reference's derivation of a call, as an indented tree: the conclusion, then its premises.

use crate::error::{Error, Result};
use crate::reference::Session;
use crate::report::text::{BOLD, LEADS_TO};
use crate::sheet::{DIVERGES, Judgement};

const STEPS: usize = 5000;

pub fn derivation(reference: &mut Session<'_>, call: String, quote_answers: bool) -> Result<String> {
    let root = Judgement { expect: reference.answer(&call)?, call };
    if root.expect == DIVERGES {
        return Ok(format!("{}\n", crate::sheet::spelled(DIVERGES)));
    }
    let mut lines = Vec::new();
    // Each with what is drawn before it, and before its premises.
    let mut pending = vec![(root, String::new(), String::new())];
    while let Some((Judgement { call, expect }, branch, indent)) = pending.pop() {
        let step = reference.steps(std::slice::from_ref(&call))?.pop().flatten();
        if step.is_none() && lines.is_empty() {
            return Err(Error::new(format!("the sheet has no rule for this call; its answer is {expect}")));
        }
        if lines.len() == STEPS {
            return Err(Error::new(format!("the derivation has more than {STEPS} steps")));
        }
        let (rule, premises) =
            step.map_or((String::new(), Vec::new()), |step| (format!("{}  ", step.rule), step.premises));
        let mut show = |term: String| Ok(reference.show(&[&term])?.remove(0).unwrap_or(term));
        let expect = if quote_answers { show(expect)? } else { expect };
        lines.push(format!("{branch}{BOLD}{rule}{BOLD:#}{} {LEADS_TO} {expect}\n", show(call)?));
        for (rank, premise) in premises.into_iter().rev().enumerate() {
            let (branch, below) = if rank == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            pending.push((premise, format!("{indent}{branch}"), format!("{indent}{below}")));
        }
    }
    Ok(lines.concat())
}
