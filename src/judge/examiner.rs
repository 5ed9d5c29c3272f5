//! What a judge has at hand. Each of its steps is in a file of its own.

use std::collections::HashSet;

use crate::cache::policy::Provenance;
use crate::reference::Session;
use crate::reference::program::StandIn;
use crate::run::Runner;
use crate::sheet::Sheet;

/// Examines one program.
pub struct Judge<'a> {
    pub sheet: &'a Sheet,
    pub runner: Runner<'a>,
    pub reference: Box<dyn Session + 'a>,
    /// In a handout, the sheet's checker on the student's own functions.
    pub stand_in: Option<StandIn<'a>>,
    /// The functions that have run out of time or memory so far.
    pub over_limit: HashSet<String>,
}

impl Judge<'_> {
    /// For the cache: where all that was found so far comes from.
    pub fn provenance(&self) -> Provenance {
        let mut provenance = self.runner.provenance();
        provenance.incidents.course_fault |= !self.reference.is_repeatable();
        provenance
    }
}
