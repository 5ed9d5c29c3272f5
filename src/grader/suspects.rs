//! Which known mistakes a submission is compared with.

use super::ready::{Grader, Reference};
use crate::error::Result;
use crate::judge::{self, GroupResult, Judge};
use crate::sheet::{Mistake, Origin};

impl<R: Reference> Grader<R> {
    /// The known mistakes that the program clearly makes.
    pub(super) fn diagnose(
        &self,
        judge: &mut Judge<'_>,
        groups: &[GroupResult<'_>],
    ) -> Result<Vec<&Mistake>> {
        let suspects = self.suspects(groups);
        let fingerprints = R::fingerprints(self, &suspects);
        let mut mistakes = Vec::new();
        for rank in judge.diagnose(groups, &fingerprints)? {
            mistakes.push(&self.sheet.mistakes[suspects[rank]]);
        }
        Ok(mistakes)
    }

    /// The indices of the mistakes that are worth comparing. Once a rule is blamed, those of other rules are not.
    fn suspects(&self, groups: &[GroupResult<'_>]) -> Vec<usize> {
        let blamed = judge::blamed_rules(groups);
        let mut public_failures = groups.iter().flat_map(|group| group.failures(Origin::Public));
        let has_unexplained_fault =
            public_failures.any(|result| result.is_fault() && result.blamed.is_none());
        let mut suspects = Vec::new();
        for (index, mistake) in self.sheet.mistakes.iter().enumerate() {
            let is_suspect = if blamed.is_empty() {
                has_unexplained_fault
            } else {
                mistake.rule.as_ref().is_none_or(|rule| blamed.contains(rule))
            };
            if is_suspect {
                suspects.push(index);
            }
        }
        suspects
    }
}
