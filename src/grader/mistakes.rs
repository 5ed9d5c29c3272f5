//! The known mistakes. One whose answers are not stored is built and run when a submission first needs it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Grader;
use crate::batch;
use crate::cache::policy::Kept;
use crate::error::Result;
use crate::judge::diagnosis::Fingerprint;
use crate::judge::{self, GroupResult, Judge, Verdict};
use crate::sheet::{Mistake, Origin};

/// One for each known mistake.
pub(super) struct Fingerprints {
    made: Vec<OnceLock<Fingerprint>>,
    failed: AtomicBool,
}

impl Fingerprints {
    pub fn new(known: Vec<Option<Fingerprint>>) -> Fingerprints {
        let made = known.into_iter().map(|known| known.map_or_else(OnceLock::new, OnceLock::from));
        Fingerprints { made: made.collect(), failed: false.into() }
    }

    pub fn any_failed(&self) -> bool {
        self.failed.load(Relaxed)
    }
}

impl Grader {
    /// Only the mistakes of a blamed rule are candidates.
    pub(super) fn diagnose(
        &self,
        judge: &mut Judge<'_>,
        groups: &[GroupResult<'_>],
    ) -> Result<Vec<&Mistake>> {
        let blamed = judge::blamed_rules(groups);
        let mut failures = groups.iter().flat_map(|group| group.failures(Origin::Public));
        let unexplained = failures
            .any(|result| result.blamed.is_none() && result.verdict.as_ref().is_some_and(Verdict::is_fault));
        let suspected = |index: &usize| match &self.sheet.mistakes[*index].rule {
            Some(rule) if !blamed.is_empty() => blamed.contains(rule),
            _ => unexplained || !blamed.is_empty(),
        };
        let suspects: Vec<usize> = (0..self.sheet.mistakes.len()).filter(suspected).collect();
        let missing =
            Vec::from_iter(suspects.iter().filter(|index| self.fingerprints.made[**index].get().is_none()));
        batch::map(&missing, self.jobs, |index| self.fingerprint(**index));
        let known: Vec<&Fingerprint> = suspects.iter().map(|index| self.fingerprint(*index)).collect();
        let found = judge.diagnose(groups, &known)?;
        Ok(found.into_iter().map(|index| &self.sheet.mistakes[suspects[index]]).collect())
    }

    /// A mistake that cannot be run matches nothing: no mark depends on it.
    pub fn fingerprint(&self, index: usize) -> &Fingerprint {
        let mistake = &self.sheet.mistakes[index];
        self.fingerprints.made[index].get_or_init(|| {
            self.run_mistake(mistake).unwrap_or_else(|_| {
                eprintln!(
                    "warning: the known mistake `{}` cannot be diagnosed; `tme check` says why",
                    mistake.name
                );
                self.fingerprints.failed.store(true, Relaxed);
                Fingerprint::default()
            })
        })
    }

    #[cfg(feature = "handout")]
    fn run_mistake(&self, mistake: &Mistake) -> Result<Fingerprint> {
        mistake.source.clone().map(|_| Fingerprint::default())
    }

    #[cfg(not(feature = "handout"))]
    fn run_mistake(&self, mistake: &Mistake) -> Result<Fingerprint> {
        let (cache, key) = (&self.compiler.cache, self.key.and("fingerprint").and(&mistake.name));
        if let Some(known) = cache.get(key).and_then(|json| serde_json::from_slice(&json).ok()) {
            return Ok(known);
        }
        let program = self.compiler.solution(&mistake.name, mistake.source.clone()?)?;
        let mut judge = self.judge(&program);
        let fingerprint = Fingerprint::of(&self.sheet.compare, &judge.judge()?);
        let json = serde_json::to_vec(&fingerprint).expect("it is plain data");
        cache.keep(key, &json, &mistake.name, Kept::Report, judge.provenance());
        Ok(fingerprint)
    }
}
