//! Writes the failure of a test or of a run.

use super::failure::{Expected, Failure, FailureKind};
use crate::judge::results::CaseResult;
use crate::sheet::CaseKind;

impl Failure {
    /// `None` for a call, and for a case that passed.
    pub fn of_process(result: &CaseResult<'_>) -> Option<Failure> {
        let (kind, expected) = match &result.case.kind {
            CaseKind::Call(_) => return None,
            CaseKind::Test(_) => (FailureKind::Test, String::new()),
            CaseKind::Run(run) => (FailureKind::Run(run.invocation.clone()), run.stdout.clone()),
            CaseKind::Lint(_) => (FailureKind::Lint, String::new()),
        };
        Some(Failure {
            case: Some(result.case.name.clone()),
            kind,
            call: String::new(),
            expected: Expected::Answer(expected),
            verdict: result.verdict.clone()?,
            prints: result.prints.clone(),
            blame: None,
            behaviour: String::new(),
            lines: result.lines.clone(),
        })
    }
}
