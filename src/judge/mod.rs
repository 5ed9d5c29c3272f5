//! Decides each case, outside the student's process. No wording lives here.

mod blame;
pub mod diagnosis;
mod mark;
mod order;
mod quote;
mod results;
mod shrink;
mod verdict;

pub use quote::Quotations;
pub use results::{BlamedStep, CaseResult, Example, GroupResult, Shrunk, blamed_rules};
pub use verdict::Verdict;

use crate::cache::policy::Provenance;
use crate::error::Result;
use crate::reference::Session;
use crate::run::Runner;
use crate::sheet::Sheet;

/// Examines one program.
pub struct Judge<'a> {
    pub sheet: &'a Sheet,
    pub runner: Runner<'a>,
    pub reference: Session<'a>,
    /// In a handout, the sheet's checker on the student's own functions.
    pub stand_in: Option<Session<'a>>,
    /// How often an answer has run the checker into a limit.
    pub exhausted_checks: usize,
}

impl<'a> Judge<'a> {
    /// Runs every case, blames the failures, and marks each group, in the sheet's order.
    pub fn judge(&mut self) -> Result<Vec<GroupResult<'a>>> {
        let mut groups = self.run_cases()?;
        self.blame_failures(&mut groups)?;
        for (earned, result) in mark::earned(&groups).into_iter().zip(&mut groups) {
            result.earned = earned;
        }
        Ok(groups)
    }

    /// For the cache: where all that was found so far comes from.
    pub fn provenance(&self) -> Provenance {
        let mut provenance = self.runner.provenance();
        provenance.incidents.course_fault |= !self.reference.is_repeatable();
        provenance
    }
}
