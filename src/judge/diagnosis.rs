//! Recognises a known mistake by its answers. A wrong diagnosis is worse than none.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::examiner::Judge;
use super::results::{CaseResult, GroupResult, blamed_rules};
use super::verdict::{Sides, Verdict};
use crate::cache::Key;
use crate::error::Result;
use crate::run::Stop;
use crate::sheet::{Compare, DIVERGES, Judgement, Origin, is_error};

/// How a program goes wrong. Calls and answers are kept as their [`tag`]s.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Fingerprint {
    pub rules: Vec<String>,
    /// What it gives for each public call that it gets wrong.
    pub faults: BTreeMap<String, Symptom>,
    /// Other calls that it gets wrong, in full. Public cases are small, and a mistake that shows only
    /// on small values would pass for it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub probes: Vec<(String, Symptom)>,
}

/// What two programs with the same mistake have in common on a call: the tag of the answer, after a `!` if
/// that is an error.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Symptom(String);

/// A short hash.
pub fn tag(text: &str) -> String {
    format!("{:08x}", Key::default().and(text).short() as u32)
}

impl Symptom {
    /// That of a call that was not asked.
    pub fn unknown() -> Symptom {
        Symptom("?".to_owned())
    }

    /// `None` where the program did nothing wrong.
    pub fn of_case(compare: &Compare, result: &CaseResult<'_>) -> Option<Symptom> {
        Symptom::of(compare, result.case.identity(), result.verdict.as_ref()?)
    }

    fn of(compare: &Compare, call: &str, verdict: &Verdict) -> Option<Symptom> {
        let text = match verdict {
            Verdict::Skipped => return Some(Symptom::unknown()),
            Verdict::Stopped(Stop::NotStarted { .. }) | Verdict::Unchecked => return None,
            // What the answer does, not how it is written.
            Verdict::Rejected { reason, .. } => reason.clone().unwrap_or_else(|| DIVERGES.to_owned()),
            Verdict::WrongAnswer { actual } => compare.canonical(call, actual),
            Verdict::Stopped(stop) if stop.is_exhaustion() => DIVERGES.to_owned(),
            Verdict::Stopped(Stop::Panic { .. }) => "(panic)".to_owned(),
            Verdict::FailedAssertion { sides: Some(Sides { left, right }), .. } => {
                format!("({left}, {right})")
            }
            Verdict::FailedAssertion { message, sides: None } => format!("({message})"),
            Verdict::WrongOutput { stdout, status, .. } => format!("({status}, {stdout})"),
            _ => "(other)".to_owned(),
        };
        let sign = if is_error(&text) || text == DIVERGES { "!" } else { "" };
        Some(Symptom(format!("{sign}{}", tag(&text))))
    }

    /// A mistake can make a call fail twice, and which error comes first is free.
    fn is_error_like(&self, other: &Symptom) -> bool {
        self.0.starts_with('!') && other.0.starts_with('!')
    }
}

/// The public cases that run and end. Hidden cases are left out, since a diagnosis must tell nothing about them, and
/// generated ones, which differ from one course to the next.
pub fn compared<'a>(groups: &'a [GroupResult<'a>]) -> impl Iterator<Item = &'a CaseResult<'a>> {
    let public = groups.iter().flat_map(|group| group.of(Origin::Public));
    let public = public.filter(|result| result.case.lint().is_none());
    public.filter(|result| result.case.call().is_none_or(|judgement| judgement.expect != DIVERGES))
}

/// A public case that a program has an answer to.
struct Observed<'a> {
    tag: String,
    result: &'a CaseResult<'a>,
    /// `None` when it is right.
    symptom: Option<Symptom>,
}

impl Judge<'_> {
    /// The indices of the `known` fingerprints that the program clearly has.
    pub fn diagnose(&mut self, groups: &[GroupResult<'_>], known: &[&Fingerprint]) -> Result<Vec<usize>> {
        if known.is_empty() {
            return Ok(Vec::new());
        }
        let mut observed = Vec::new();
        for result in compared(groups).filter(|result| result.verdict.is_none() || result.is_fault()) {
            let symptom = Symptom::of_case(&self.sheet.compare, result);
            observed.push(Observed { tag: tag(result.case.identity()), result, symptom });
        }
        let blamed = blamed_rules(groups);
        let mut matching = Vec::new();
        for (index, mistake) in known.iter().enumerate() {
            if self.matches(&observed, &blamed, mistake)? {
                matching.push(index);
            }
        }
        let mut clear = Vec::new();
        for &index in &matching {
            let mut others = matching.iter().filter(|other| **other != index);
            if !others.any(|other| is_rival(known[*other], known[index])) {
                clear.push(index);
            }
        }
        Ok(clear)
    }

    /// The program must answer as the mistake does wherever either breaks the mistake's rules.
    /// They may differ only on a call that also uses another of the rules that it is `blamed` for.
    fn matches(
        &mut self,
        observed: &[Observed<'_>],
        blamed: &[String],
        mistake: &Fingerprint,
    ) -> Result<bool> {
        let mut agreements = 0;
        let mut other_errors = 0;
        let mut differences = Vec::new();
        for Observed { tag, result, symptom } in observed {
            let fails_on_another_rule =
                result.rule().is_some_and(|rule| !mistake.rules.iter().any(|broken| broken == rule));
            let known = mistake.faults.get(tag);
            if fails_on_another_rule || known == Some(&Symptom::unknown()) {
                continue;
            }
            match (symptom, known) {
                (None, None) => {}
                (Some(own), Some(known)) if own == known => agreements += 1,
                (Some(own), Some(known)) if own.is_error_like(known) => other_errors += 1,
                // Only a call has a derivation, in which another rule could explain the difference.
                _ if result.case.call().is_none() => return Ok(false),
                _ => differences.push(result.case.judgement().call.as_str()),
            }
        }
        // The agreements must outweigh the rest, in which an error other than the mistake's counts twice.
        if agreements <= differences.len() + 2 * other_errors {
            return Ok(false);
        }
        let mut other_rules = blamed.to_vec();
        other_rules.retain(|rule| !mistake.rules.contains(rule));
        if !self.all_use(&differences, &other_rules)? {
            return Ok(false);
        }
        let differences = self.differences_on_probes(mistake)?;
        self.all_use(&differences, &other_rules)
    }

    /// The mistake's probes on which the program does not go wrong in the same way.
    fn differences_on_probes<'m>(&mut self, mistake: &'m Fingerprint) -> Result<Vec<&'m str>> {
        let calls: Vec<&str> = mistake.probes.iter().map(|(call, _)| call.as_str()).collect();
        let mut probes = Vec::new();
        let mut judgements = Vec::new();
        for (probe, outcome) in mistake.probes.iter().zip(self.reference.outcomes(&calls)?) {
            if let Ok(expect) = outcome {
                let (call, _) = probe;
                judgements.push(Judgement { call: call.clone(), expect });
                probes.push(probe);
            }
        }
        let asked: Vec<&Judgement> = judgements.iter().collect();
        let mut differences = Vec::new();
        for ((call, known), verdict) in probes.into_iter().zip(self.probe(&asked)?) {
            let differs = match verdict {
                None => true,
                Some(verdict) => {
                    let own = Symptom::of(&self.sheet.compare, call, &verdict);
                    own.is_some_and(|own| own != *known && !own.is_error_like(known))
                }
            };
            if differs {
                differences.push(call.as_str());
            }
        }
        Ok(differences)
    }

    /// Whether the derivation of each call uses one of `rules`.
    fn all_use(&mut self, calls: &[&str], rules: &[String]) -> Result<bool> {
        for call in calls {
            if rules.is_empty() || !self.rules_used(call)?.iter().any(|rule| rules.contains(rule)) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Of two explanations of one rule, neither is clear, unless `mistake` explains all that `other` does and more.
fn is_rival(other: &Fingerprint, mistake: &Fingerprint) -> bool {
    let shared = other.rules.iter().filter(|rule| mistake.rules.contains(rule)).count();
    let explains_more = shared == other.rules.len() && shared < mistake.rules.len();
    !explains_more && (shared > 0 || mistake.rules.is_empty())
}
