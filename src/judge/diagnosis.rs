//! Recognises a known mistake by its answers. A wrong diagnosis is worse than none.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{CaseResult, GroupResult, Judge, Verdict, blamed_rules};
use crate::cache::Key;
use crate::error::Result;
use crate::run::Stop;
use crate::sheet::{Compare, DIVERGES, Judgement, Origin, is_error};

/// How many generated calls confirm a mistake, and how long each may be.
const PROBES: usize = 10;
const PROBE_BYTES: usize = 200;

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

/// What two programs with the same mistake have in common on a call.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Symptom(String);

pub fn tag(text: &str) -> String {
    format!("{:08x}", Key::default().and(text).short() as u32)
}

impl Symptom {
    /// That of a call that was not asked.
    pub fn unknown() -> Symptom {
        Symptom("?".to_owned())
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
            Verdict::Stopped(_) => "(other)".to_owned(),
        };
        Some(Symptom(format!("{}{}", if is_error(&text) || text == DIVERGES { "!" } else { "" }, tag(&text))))
    }

    fn is_error(&self) -> bool {
        self.0.starts_with('!')
    }
}

impl Fingerprint {
    pub fn of(compare: &Compare, groups: &[GroupResult<'_>]) -> Fingerprint {
        let symptom = |result: &CaseResult<'_>| {
            Symptom::of(compare, &result.case.judgement.call, result.verdict.as_ref()?)
        };
        let faults =
            compared(groups).filter_map(|result| Some((tag(&result.case.judgement.call), symptom(result)?)));
        let is_cheap = |result: &&CaseResult<'_>| {
            let is_quick = |verdict: &Verdict| {
                matches!(
                    verdict,
                    Verdict::WrongAnswer { .. }
                        | Verdict::Rejected { reason: Some(_), .. }
                        | Verdict::Stopped(Stop::Panic { .. })
                )
            };
            result.case.judgement.call.len() <= PROBE_BYTES && result.verdict.as_ref().is_some_and(is_quick)
        };
        let mut drawn = Vec::from_iter(
            groups.iter().flat_map(|group| group.failures(Origin::Generated)).filter(is_cheap),
        );
        // Those of the earliest questions first, since a student may have gone no further.
        drawn.truncate(3 * PROBES);
        let spread = drawn.iter().step_by(drawn.len().div_ceil(PROBES).max(1));
        let probes = spread.filter_map(|result| Some((result.case.judgement.call.clone(), symptom(result)?)));
        Fingerprint { rules: blamed_rules(groups), faults: faults.collect(), probes: probes.collect() }
    }
}

/// Hidden cases are left out, since a diagnosis must tell nothing about them, and generated ones, which differ
/// from one course to the next.
fn compared<'a>(groups: &'a [GroupResult<'a>]) -> impl Iterator<Item = &'a CaseResult<'a>> {
    groups
        .iter()
        .flat_map(|group| group.of(Origin::Public))
        .filter(|result| result.case.judgement.expect != DIVERGES)
}

/// A public case that a program has an answer to.
struct Observed<'a> {
    tag: String,
    result: &'a CaseResult<'a>,
    symptom: Option<Symptom>,
}

impl Judge<'_> {
    /// The indices of the `known` fingerprints that the program clearly has.
    pub fn diagnose(&mut self, groups: &[GroupResult<'_>], known: &[&Fingerprint]) -> Result<Vec<usize>> {
        if known.is_empty() {
            return Ok(Vec::new());
        }
        let answered =
            compared(groups).filter(|result| result.verdict.as_ref().is_none_or(Verdict::is_fault));
        let own = Vec::from_iter(answered.map(|result| {
            let call = &result.case.judgement.call;
            let symptom =
                result.verdict.as_ref().and_then(|verdict| Symptom::of(&self.sheet.compare, call, verdict));
            Observed { tag: tag(call), result, symptom }
        }));
        let (rules, mut matching) = (blamed_rules(groups), Vec::new());
        for (index, mistake) in known.iter().enumerate() {
            if self.matches(&own, &rules, mistake)? {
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
    /// They may differ only on a call that also uses another of the `rules` that the program gets wrong.
    fn matches(&mut self, own: &[Observed<'_>], rules: &[String], mistake: &Fingerprint) -> Result<bool> {
        let (mut agreements, mut other_errors, mut differences) = (0, 0, Vec::new());
        for Observed { tag, result, symptom } in own {
            let elsewhere =
                result.rule().is_some_and(|rule| !mistake.rules.iter().any(|broken| broken == rule));
            match (symptom, mistake.faults.get(tag)) {
                (None, None) => {}
                (_, Some(known)) if *known == Symptom::unknown() => {}
                (Some(own), Some(known)) if own == known => agreements += usize::from(!elsewhere),
                _ if elsewhere => {}
                // A mistake can make a call fail twice, and which error comes first is free.
                (Some(own), Some(known)) if own.is_error() && known.is_error() => other_errors += 1,
                _ => differences.push(result.case.judgement.call.as_str()),
            }
        }
        let others = Vec::from_iter(rules.iter().filter(|rule| !mistake.rules.contains(rule)));
        if agreements <= differences.len() + 2 * other_errors || !self.all_use(&differences, &others)? {
            return Ok(false);
        }
        let differences = self.differences_on_probes(mistake)?;
        self.all_use(&differences, &others)
    }

    fn differences_on_probes<'m>(&mut self, mistake: &'m Fingerprint) -> Result<Vec<&'m str>> {
        let outcomes =
            self.reference.outcomes(&Vec::from_iter(mistake.probes.iter().map(|(call, _)| call.as_str())))?;
        let answered = mistake.probes.iter().zip(outcomes).filter_map(|(probe, outcome)| {
            Some((Judgement { call: probe.0.clone(), expect: outcome.ok()? }, probe))
        });
        let (asked, probes): (Vec<Judgement>, Vec<_>) = answered.unzip();
        let verdicts = self.probe(&Vec::from_iter(&asked))?;
        let differs = |(call, known): &(String, Symptom), verdict: Option<Verdict>| match verdict {
            None => true,
            Some(verdict) => Symptom::of(&self.sheet.compare, call, &verdict)
                .is_some_and(|own| own != *known && !(own.is_error() && known.is_error())),
        };
        Ok(probes
            .into_iter()
            .zip(verdicts)
            .filter_map(|(probe, verdict)| differs(probe, verdict).then_some(probe.0.as_str()))
            .collect())
    }

    /// Whether the derivation of each call uses one of `rules`.
    fn all_use(&mut self, calls: &[&str], rules: &[&String]) -> Result<bool> {
        for call in calls {
            if rules.is_empty() || !self.rules_used(call)?.iter().any(|rule| rules.contains(&rule)) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
