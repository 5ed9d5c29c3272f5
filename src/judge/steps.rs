//! The steps of judging a program, in order.

use super::examiner::Judge;
use super::mark::{find_owners, mark};
use super::results::{Disagreement, GroupResult};
use crate::error::Result;

impl<'a> Judge<'a> {
    /// Each group's result, in the sheet's order and with a case to show for each loss. Failures on unread calls
    /// are set apart.
    pub fn judge_submission(&mut self) -> Result<(Vec<GroupResult<'a>>, Vec<Disagreement<'a>>)> {
        let mut groups = self.run_and_blame()?;
        let mut disagreements = self.set_apart_unread_failures(&mut groups)?;
        mark(&mut groups, &mut disagreements);
        self.shrink_failures(&mut groups)?;
        Ok((groups, disagreements))
    }

    /// All but the marks.
    pub fn run_and_blame(&mut self) -> Result<Vec<GroupResult<'a>>> {
        let mut groups = GroupResult::not_run(self.sheet);
        self.run_cases(&mut groups)?;
        self.blame_failures(&mut groups)?;
        find_owners(&mut groups, &mut *self.reference)?;
        Ok(groups)
    }
}
