//! What a judge has at hand. Each of its steps is in a file of its own.

use std::collections::HashSet;

use super::process_case::ProcessJudge;
use crate::cache::policy::Provenance;
use crate::reference::Session;
use crate::reference::program::StandIn;
use crate::run::Runner;
use crate::sheet::Sheet;

/// Examines one submission.
pub struct Judge<'a> {
    pub sheet: &'a Sheet,
    /// It asks the calls.
    pub runner: Runner<'a>,
    /// It asks the tests and the runs, if the sheet has any.
    pub processes: Option<ProcessJudge<'a>>,
    pub reference: Box<dyn Session + 'a>,
    /// In a handout, the sheet's checker on the student's own functions.
    pub stand_in: Option<StandIn<'a>>,
    /// The functions that have run out of time or memory so far.
    pub over_limit: HashSet<String>,
}

impl Judge<'_> {
    /// For the cache: where all that was found so far comes from.
    pub fn provenance(&self) -> Provenance {
        let of_calls = self.runner.provenance();
        let mut provenance = match &self.processes {
            Some(processes) => {
                let incidents = of_calls.map(|calls| calls.incidents).unwrap_or_default();
                processes.package.provenance(incidents.and(processes.incidents))
            }
            None => of_calls.expect("a judge has calls to ask, or else tests or runs"),
        };
        provenance.incidents.course_fault |= !self.reference.is_repeatable();
        provenance
    }
}
