//! The known mistakes: each is built and run when a submission first needs it.

use std::sync::atomic::Ordering::Relaxed;

use super::Grader;
use crate::batch;
use crate::error::Result;
use crate::judge::diagnosis::Fingerprint;
use crate::judge::{self, Hearing, Judge, Verdict};
use crate::sheet::{Mistake, Origin};
use crate::term::Term;

impl Grader {
    /// Only the mistakes of a blamed rule are candidates, so most are never built.
    pub(super) fn diagnose(&self, judge: &mut Judge<'_>, hearings: &[Hearing<'_>]) -> Result<Vec<&Mistake>> {
        let blamed = judge::blamed_rules(hearings);
        let mut failures = hearings.iter().flat_map(|hearing| hearing.failures(Origin::Public));
        let unexplained = failures
            .any(|trial| trial.culprit.is_none() && trial.verdict.as_ref().is_some_and(Verdict::is_fault));
        let suspected = |index: &usize| match &self.sheet.mistakes[*index].rule {
            Some(rule) if !blamed.is_empty() => blamed.contains(rule),
            _ => unexplained || !blamed.is_empty(),
        };
        let suspects: Vec<usize> = (0..self.sheet.mistakes.len()).filter(suspected).collect();
        let missing =
            Vec::from_iter(suspects.iter().filter(|index| self.fingerprints[**index].get().is_none()));
        batch::map(&missing, self.jobs, |index| self.fingerprint(**index));
        let known: Vec<&Fingerprint> = suspects.iter().map(|index| self.fingerprint(*index)).collect();
        let found = judge.diagnose(hearings, &known)?;
        Ok(found.into_iter().map(|index| &self.sheet.mistakes[suspects[index]]).collect())
    }

    /// A mistake that cannot be run matches nothing: no mark depends on it.
    pub fn fingerprint(&self, index: usize) -> &Fingerprint {
        let mistake = &self.sheet.mistakes[index];
        self.fingerprints[index].get_or_init(|| {
            self.run_mistake(mistake).unwrap_or_else(|_| {
                eprintln!(
                    "warning: the known mistake `{}` cannot be diagnosed; `tme check` says why",
                    mistake.name
                );
                self.undiagnosed.store(true, Relaxed);
                Fingerprint::default()
            })
        })
    }

    fn run_mistake(&self, mistake: &Mistake) -> Result<Fingerprint> {
        let request = fingerprint_request(mistake);
        let (cache, key) = (&self.compiler.cache, self.key.and(&request));
        let written = self.teacher.recall(&request).or_else(|| String::from_utf8(cache.get(key)?).ok());
        if let Some(known) = written.as_deref().and_then(Fingerprint::read) {
            return Ok(known);
        }
        let program = self.course_program(&mistake.name, mistake.source.clone()?)?;
        let mut judge = self.judge(&program);
        let fingerprint = Fingerprint::of(&self.sheet.compare, &judge.hear()?);
        if !judge.is_doubtful() {
            cache.put(key, fingerprint.write().as_bytes());
        }
        Ok(fingerprint)
    }
}

pub(super) fn fingerprint_request(mistake: &Mistake) -> String {
    format!("tme_fingerprint {}", Term::Str(mistake.name.clone()))
}
