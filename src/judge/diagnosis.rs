//! Recognises a known mistake by its answers. A wrong diagnosis is worse than none.

use std::collections::BTreeMap;

use super::{Hearing, Judge, Trial, Verdict, blamed_rules};
use crate::error::Result;
use crate::run::Stop;
use crate::sheet::{Compare, DIVERGES, Origin, is_error};
use crate::term::Term;

/// The symptom of a call that was skipped.
const UNKNOWN: &str = "(unknown)";

/// How a program goes wrong.
#[derive(Debug, Clone, Default)]
pub struct Fingerprint {
    pub rules: Vec<String>,
    /// What it gives for each call that it gets wrong.
    pub faults: BTreeMap<String, String>,
}

impl Fingerprint {
    pub fn write(&self) -> String {
        let text = |text: &String| Term::Str(text.clone());
        let faults = self.faults.iter().map(|(call, symptom)| Term::Tuple(vec![text(call), text(symptom)]));
        Term::Tuple(vec![Term::List(self.rules.iter().map(text).collect()), Term::List(faults.collect())])
            .to_string()
    }

    pub fn read(written: &str) -> Option<Fingerprint> {
        let text = |term: &Term| if let Term::Str(text) = term { Some(text.clone()) } else { None };
        let fault = |pair: &Term| text(pair.parts().first()?).zip(text(pair.parts().last()?));
        let term: Term = written.parse().ok()?;
        let [rules, faults] = term.parts() else { return None };
        Some(Fingerprint {
            rules: rules.parts().iter().map(text).collect::<Option<_>>()?,
            faults: faults.parts().iter().map(fault).collect::<Option<_>>()?,
        })
    }

    pub fn of(compare: &Compare, hearings: &[Hearing<'_>]) -> Fingerprint {
        let fault = |trial: &Trial<'_>| Some((trial.case.judgement.call.clone(), symptom(compare, trial)?));
        Fingerprint { rules: blamed_rules(hearings), faults: compared(hearings).filter_map(fault).collect() }
    }
}

/// Hidden cases are left out: a diagnosis must tell nothing about them.
fn compared<'a>(hearings: &'a [Hearing<'a>]) -> impl Iterator<Item = &'a Trial<'a>> {
    let trials = hearings.iter().flat_map(|hearing| &hearing.trials);
    trials.filter(|trial| trial.case.origin != Origin::Hidden && trial.case.judgement.expect != DIVERGES)
}

/// What two programs with the same mistake have in common on a case.
fn symptom(compare: &Compare, trial: &Trial<'_>) -> Option<String> {
    match trial.verdict.as_ref()? {
        Verdict::Skipped => Some(UNKNOWN.to_owned()),
        Verdict::Stopped(Stop::NotStarted) | Verdict::Unchecked => None,
        // What the answer does, not how it is written.
        Verdict::Rejected { reason, .. } => Some(reason.clone().unwrap_or_else(|| DIVERGES.to_owned())),
        Verdict::WrongAnswer { actual } => Some(compare.canonical(&trial.case.judgement.call, actual)),
        Verdict::Stopped(stop) if stop.is_exhaustion() => Some(DIVERGES.to_owned()),
        Verdict::Stopped(Stop::Panic { .. }) => Some("(panic)".to_owned()),
        _ => Some("(other)".to_owned()),
    }
}

impl Judge<'_> {
    /// The indices of the `known` fingerprints that the program clearly has.
    pub fn diagnose(&mut self, hearings: &[Hearing<'_>], known: &[&Fingerprint]) -> Result<Vec<usize>> {
        let own = Fingerprint::of(&self.sheet.compare, hearings);
        let mut matching = Vec::new();
        for (index, mistake) in known.iter().enumerate() {
            if self.matches(hearings, &own, mistake)? {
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
        hearings: &[Hearing<'_>],
        own: &Fingerprint,
        mistake: &Fingerprint,
    ) -> Result<bool> {
        let (mut agreements, mut other_errors, mut differences) = (0, 0, Vec::new());
        for trial in compared(hearings).filter(|trial| trial.verdict.as_ref().is_none_or(Verdict::is_fault)) {
            let call = &trial.case.judgement.call;
            let elsewhere =
                trial.rule().is_some_and(|rule| !mistake.rules.iter().any(|broken| broken == rule));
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
            if !self.uses_any(call, &others)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
