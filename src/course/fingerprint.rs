//! Takes the fingerprint of a known mistake, from what the judge found of it.

use crate::judge::diagnosis::{Fingerprint, Symptom, compared, tag};
use crate::judge::results::CaseResult;
use crate::judge::{GroupResult, Verdict, blamed_rules};
use crate::run::Stop;
use crate::sheet::{Compare, Origin};

/// How many generated calls confirm a mistake, and how long each may be.
const PROBES: usize = 10;
const PROBE_BYTES: usize = 200;

pub fn of(compare: &Compare, groups: &[GroupResult<'_>]) -> Fingerprint {
    let mut fingerprint = Fingerprint { rules: blamed_rules(groups), ..Fingerprint::default() };
    for result in compared(groups) {
        if let Some(symptom) = Symptom::of_case(compare, result) {
            fingerprint.faults.insert(tag(result.case.identity()), symptom);
        }
    }
    // Those of the earliest questions, since a student may have gone no further.
    let generated = groups.iter().flat_map(|group| group.failures(Origin::Generated));
    let cheap: Vec<&CaseResult<'_>> = generated.filter(|result| is_cheap(result)).take(3 * PROBES).collect();
    let stride = cheap.len().div_ceil(PROBES).max(1);
    for result in cheap.into_iter().step_by(stride) {
        if let Some(symptom) = Symptom::of_case(compare, result) {
            fingerprint.probes.push((result.case.judgement().call.clone(), symptom));
        }
    }
    fingerprint
}

/// Whether a call is short, and the mistake fails it without running into a limit.
fn is_cheap(result: &CaseResult<'_>) -> bool {
    let is_quick = matches!(
        result.verdict,
        Some(
            Verdict::WrongAnswer { .. }
                | Verdict::Rejected { reason: Some(_), .. }
                | Verdict::Stopped(Stop::Panic { .. })
        )
    );
    is_quick && result.case.judgement().call.len() <= PROBE_BYTES
}
