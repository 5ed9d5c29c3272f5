//! Recognises a known mistake by its answers. A wrong diagnosis is worse than none.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{CaseResult, GroupResult, Judge, Verdict, blamed_rules};
use crate::error::Result;
use crate::run::Stop;
use crate::sheet::{Compare, DIVERGES, Origin, is_error};

/// The symptom of a call that was skipped.
const UNKNOWN: &str = "(unknown)";

/// How a program goes wrong.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Fingerprint {
    pub rules: Vec<String>,
    /// What it gives for each call that it gets wrong.
    pub faults: BTreeMap<String, String>,
}

impl Fingerprint {
    pub fn of(compare: &Compare, groups: &[GroupResult<'_>]) -> Fingerprint {
        let fault =
            |result: &CaseResult<'_>| Some((result.case.judgement.call.clone(), symptom(compare, result)?));
        Fingerprint { rules: blamed_rules(groups), faults: compared(groups).filter_map(fault).collect() }
    }
}

/// Hidden cases are left out: a diagnosis must tell nothing about them.
fn compared<'a>(groups: &'a [GroupResult<'a>]) -> impl Iterator<Item = &'a CaseResult<'a>> {
    let results = groups.iter().flat_map(|group| &group.cases);
    results.filter(|result| result.case.origin != Origin::Hidden && result.case.judgement.expect != DIVERGES)
}

/// What two programs with the same mistake have in common on a case.
fn symptom(compare: &Compare, result: &CaseResult<'_>) -> Option<String> {
    match result.verdict.as_ref()? {
        Verdict::Skipped => Some(UNKNOWN.to_owned()),
        Verdict::Stopped(Stop::NotStarted { .. }) | Verdict::Unchecked => None,
        // What the answer does, not how it is written.
        Verdict::Rejected { reason, .. } => Some(reason.clone().unwrap_or_else(|| DIVERGES.to_owned())),
        Verdict::WrongAnswer { actual } => Some(compare.canonical(&result.case.judgement.call, actual)),
        Verdict::Stopped(stop) if stop.is_exhaustion() => Some(DIVERGES.to_owned()),
        Verdict::Stopped(Stop::Panic { .. }) => Some("(panic)".to_owned()),
        _ => Some("(other)".to_owned()),
    }
}

impl Judge<'_> {
    /// The indices of the `known` fingerprints that the program clearly has.
    pub fn diagnose(&mut self, groups: &[GroupResult<'_>], known: &[&Fingerprint]) -> Result<Vec<usize>> {
        let own = Fingerprint::of(&self.sheet.compare, groups);
        let mut matching = Vec::new();
        for (index, mistake) in known.iter().enumerate() {
            if self.matches(groups, &own, mistake)? {
                matching.push(index);
            }
        }
        // Of two explanations of one rule, neither is clear, unless one explains more rules as well.
        let spoils = |other: &[String], rules: &[String]| {
            let covered = other.len() < rules.len() && other.iter().all(|rule| rules.contains(rule));
            !covered && (rules.is_empty() || other.iter().any(|rule| rules.contains(rule)))
        };
        let clear = |index: &usize| {
            !matching.iter().any(|other| other != index && spoils(&known[*other].rules, &known[*index].rules))
        };
        Ok(matching.iter().copied().filter(clear).collect())
    }

    /// The program must answer as the mistake does wherever either breaks the mistake's rules.
    /// They may differ only on a case that also uses another rule that the program gets wrong.
    fn matches(
        &mut self,
        groups: &[GroupResult<'_>],
        own: &Fingerprint,
        mistake: &Fingerprint,
    ) -> Result<bool> {
        let (mut agreements, mut other_errors, mut differences) = (0, 0, Vec::new());
        for result in compared(groups).filter(|result| result.verdict.as_ref().is_none_or(Verdict::is_fault))
        {
            let call = &result.case.judgement.call;
            let elsewhere =
                result.rule().is_some_and(|rule| !mistake.rules.iter().any(|broken| broken == rule));
            match (own.faults.get(call), mistake.faults.get(call)) {
                (_, Some(known)) if known == UNKNOWN => {}
                (Some(own), Some(known)) if own == known => agreements += usize::from(!elsewhere),
                (None, None) => {}
                _ if elsewhere => {}
                // A mistake can make a call fail twice, and which error comes first is free.
                (Some(own), Some(known))
                    if [own, known].iter().all(|symptom| is_error(symptom) || *symptom == DIVERGES) =>
                {
                    other_errors += 1
                }
                _ => differences.push(call),
            }
        }
        if agreements <= differences.len() + 2 * other_errors {
            return Ok(false);
        }
        let others: Vec<&String> = own.rules.iter().filter(|rule| !mistake.rules.contains(rule)).collect();
        for call in differences {
            if others.is_empty() || !self.rules_used(call)?.iter().any(|rule| others.contains(&rule)) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
