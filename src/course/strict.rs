//! Judges the course's own code: the solution, a known mistake or a mutant.

use crate::error::Result;
use crate::judge::mark::mark;
use crate::judge::{GroupResult, Judge};

impl<'a> Judge<'a> {
    /// Each group's result, in the sheet's order. Unread calls cost like any others.
    pub fn judge(&mut self) -> Result<Vec<GroupResult<'a>>> {
        let mut groups = self.run_and_blame()?;
        mark(&mut groups, &mut []);
        Ok(groups)
    }
}
