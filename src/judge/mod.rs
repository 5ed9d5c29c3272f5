//! Decides each case, outside the student's process. No wording lives here.

mod blame;
mod details;
pub mod diagnosis;
mod mark;
mod order;
mod owner;
mod results;
mod shrink;
mod verdict;

pub use details::{Curriculum, Details};
pub use mark::total;
pub use results::{BlamedStep, CaseResult, Example, GroupResult, Shrunk, blamed_rules};
pub use verdict::Verdict;

use crate::cache::policy::Provenance;
use crate::error::Result;
use crate::reference::Session;
use crate::run::Runner;
use crate::sheet::Sheet;
use mark::GroupMark;

/// Examines one program.
pub struct Judge<'a> {
    pub sheet: &'a Sheet,
    pub runner: Runner<'a>,
    pub reference: Session<'a>,
    /// In a handout, the sheet's checker on the student's own functions.
    pub stand_in: Option<Session<'a>>,
}

impl<'a> Judge<'a> {
    /// Runs every case, blames the failures, and marks each group, in the sheet's order.
    pub fn judge(&mut self) -> Result<Vec<GroupResult<'a>>> {
        let mut groups = self.run_cases()?;
        self.blame_failures(&mut groups)?;
        self.find_owners(&mut groups)?;
        let outcome = |mark| match mark {
            GroupMark::Earned => (true, None),
            GroupMark::Lost => (false, None),
            GroupMark::LostTo(failure) => (false, Some(CaseResult::clone(failure))),
        };
        let marks: Vec<_> = mark::mark(&groups).into_iter().map(outcome).collect();
        for (result, (earned, cause)) in groups.iter_mut().zip(marks) {
            result.earned = earned;
            // A group shows the case that it is lost to, whichever group drew it.
            let is_new =
                |cause: &CaseResult<'_>| result.cases.iter().all(|own| !std::ptr::eq(own.case, cause.case));
            result.cases.extend(cause.filter(is_new));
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
