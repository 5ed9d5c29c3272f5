//! Runs a sheet's cases, in an order that keeps hidden ones hidden.

use std::collections::BTreeSet;
use std::mem;

use super::{CaseResult, GroupResult, Judge, Verdict};
use crate::error::Result;
use crate::run::{Record, Voice};
use crate::sheet::{Case, DIVERGES, Origin};

/// In a group that is already lost, generated cases stop after this many crashes, or at the first limit.
const GENERATED_RESTARTS: usize = 10;

impl<'a> Judge<'a> {
    pub(super) fn run_cases(&mut self) -> Result<Vec<GroupResult<'a>>> {
        let mut groups = Vec::new();
        for question in &self.sheet.questions {
            for group in &question.groups {
                let not_run = |case| CaseResult {
                    case,
                    question: &question.id,
                    owner: groups.len(),
                    verdict: Some(Verdict::Skipped),
                    prints: String::new(),
                    depends_on_order: false,
                    blamed: None,
                    rules_used: BTreeSet::new(),
                };
                let cases = group.cases.iter().map(not_run).collect();
                groups.push(GroupResult { question, group, cases, earned: false, shrunk: None });
            }
        }
        let mut running: Vec<&mut GroupResult<'a>> = groups.iter_mut().collect();
        let mut faulty = false;
        for origin in [Origin::Public, Origin::Hidden] {
            for group in mem::take(&mut running) {
                let skips = self.runner.record.skips();
                self.run_batch(group, origin, false)?;
                faulty |= group.failures(origin).flat_map(|result| &result.verdict).any(Verdict::is_fault);
                if self.runner.record.skips() == skips {
                    running.push(group);
                }
            }
        }
        // A process that has seen hidden calls could print them under a later case.
        self.runner.forget();
        // An author's generated cases are small: a program known to be wrong gets no more than they need.
        self.runner.hurried = faulty && !self.sheet.draws_from_types;
        for group in &mut running {
            self.run_batch(group, Origin::Generated, false)?;
        }
        for origin in [Origin::Public, Origin::Hidden] {
            for group in &mut running {
                // Running into a limit is right here, so it must not count against later calls.
                let record = self.runner.record;
                self.run_batch(group, origin, true)?;
                self.runner.record = record;
            }
        }
        // What is asked from here on only explains.
        self.runner.hurried = true;
        Ok(groups)
    }

    /// Stops at the first group that has such a case.
    #[cfg(feature = "instructor")]
    pub fn fails_a_written_case(&mut self) -> Result<bool> {
        for group in self.sheet.groups() {
            let written = group.cases.iter().filter(|case| case.origin != Origin::Generated);
            let asked = Vec::from_iter(written.map(|case| &case.judgement));
            let (record, is_diverging) =
                (self.runner.record, asked.iter().any(|judgement| judgement.expect == DIVERGES));
            if self
                .ask(&asked, Voice::Quiet, |_| !is_diverging)?
                .iter()
                .any(|answer| answer.verdict.is_some())
            {
                return Ok(true);
            }
            self.runner.record = record;
        }
        Ok(false)
    }

    fn run_batch(&mut self, group: &mut GroupResult<'_>, origin: Origin, diverging: bool) -> Result<()> {
        let wanted = |case: &Case| case.origin == origin && (case.judgement.expect == DIVERGES) == diverging;
        let is_lost = group.failures(Origin::Public).chain(group.failures(Origin::Hidden)).next().is_some();
        let results: Vec<_> = group.cases.iter_mut().filter(|result| wanted(result.case)).collect();
        let asked: Vec<_> = results.iter().map(|result| &result.case.judgement).collect();
        let before = self.runner.record;
        let enough = |now: Record| match origin {
            Origin::Generated => {
                is_lost
                    && (now.exhaustions > before.exhaustions
                        || now.restarts >= before.restarts + GENERATED_RESTARTS)
            }
            _ => !diverging && now.skips() > before.skips(),
        };
        let voice = if origin == Origin::Public { Voice::Loud } else { Voice::Quiet };
        let mut answers = self.ask(&asked, voice, enough)?;
        // Generated cases are many, and meet enough orders as it is.
        if origin != Origin::Generated && !diverging {
            self.try_other_orders(&asked, &mut answers, voice)?;
        }
        if diverging && !asked.is_empty() {
            // A depth guard that has fired may have left its counter high.
            self.runner.forget();
        }
        for (result, answer) in results.into_iter().zip(answers) {
            (result.verdict, result.prints, result.depends_on_order) =
                (answer.verdict, answer.prints, answer.depends_on_order);
        }
        Ok(())
    }
}
