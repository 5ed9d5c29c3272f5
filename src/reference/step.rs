//! Derivations, as the reference prints them.

use crate::sheet::Judgement;
use crate::term::Term;

/// One inference: a rule, and what it asks to be shown first.
#[derive(Debug, Clone)]
pub struct Step {
    pub rule: String,
    pub premises: Vec<Judgement>,
}

impl Step {
    /// `None` for a call that has no derivation.
    pub fn read(reply: &str) -> Option<Step> {
        let term: Term = reply.parse().ok()?;
        match term.parts() {
            [Term::Str(rule), premises] => Some(Step { rule: rule.clone(), premises: judgements(premises) }),
            _ => None,
        }
    }
}

/// Reads a list of pairs: a printed call, and its printed answer.
pub fn judgements(list: &Term) -> Vec<Judgement> {
    let mut judgements = Vec::new();
    for pair in list.parts() {
        if let [Term::Str(call), Term::Str(expect)] = pair.parts() {
            judgements.push(Judgement { call: call.clone(), expect: expect.clone() });
        }
    }
    judgements
}
