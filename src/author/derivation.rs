//! The reference's derivation of a call, as an indented tree: the conclusion, then its premises.

use crate::course::LiveSession;
use crate::error::{Error, Result};
use crate::reference::Session;
use crate::report::text::{BOLD, LEADS_TO};
use crate::sheet::{Judgement, Sheet, Style};

const STEPS: usize = 5000;

pub fn derivation(reference: &mut LiveSession<'_>, call: String, sheet: &Sheet) -> Result<String> {
    let root = Judgement { expect: reference.answer(&call)?, call };
    if !root.has_value() {
        return Ok(sheet.written_answer(&root.call, &root.expect) + "\n");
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
        let mut quoted = |term: &str| {
            Ok::<_, Error>(reference.show(&[term])?.remove(0).filter(|_| sheet.style == Style::Ocaml))
        };
        let shown = quoted(&call)?;
        let expect = quoted(&expect)?
            .filter(|_| sheet.quote_answers || shown.as_ref().is_some_and(|shown| *shown != call))
            .unwrap_or_else(|| sheet.written_answer(&call, &expect));
        let call = shown.unwrap_or_else(|| sheet.written_call(&call));
        lines.push(format!("{branch}{BOLD}{rule}{BOLD:#}{call} {LEADS_TO} {expect}\n"));
        for (rank, premise) in premises.into_iter().rev().enumerate() {
            let (branch, below) = if rank == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            pending.push((premise, format!("{indent}{branch}"), format!("{indent}{below}")));
        }
    }
    Ok(lines.concat())
}
