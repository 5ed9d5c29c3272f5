//! Runs a sheet's cases, in an order that keeps hidden ones hidden.

use std::mem;

use super::{Hearing, Judge, Trial, Verdict};
use crate::error::Result;
use crate::run::runner::{Record, Voice};
use crate::sheet::{Case, DIVERGES, Group, Origin};

/// A group's generated cases stop after this many crashes, or as soon as one runs into a limit.
const GENERATED_RESTARTS: usize = 10;

impl<'a> Judge<'a> {
    /// At this point a group passes when its written cases do.
    pub(super) fn try_cases(&mut self) -> Result<Vec<Hearing<'a>>> {
        let skipped =
            |case| Trial { case, verdict: Some(Verdict::Skipped), prints: String::new(), culprit: None };
        let hearing = |group: &'a Group| Hearing {
            group,
            trials: group.cases.iter().map(skipped).collect(),
            passes: false,
            shrunk: None,
        };
        let mut hearings: Vec<Hearing<'a>> = self.sheet.groups().map(hearing).collect();
        let mut running: Vec<&mut Hearing<'a>> = hearings.iter_mut().collect();
        let mut faulty = false;
        for origin in [Origin::Public, Origin::Hidden] {
            for hearing in mem::take(&mut running) {
                let skips = self.runner.record.skips();
                self.try_batch(hearing, origin, false)?;
                faulty |= hearing.failures(origin).flat_map(|trial| &trial.verdict).any(Verdict::is_fault);
                if self.runner.record.skips() == skips {
                    running.push(hearing);
                }
            }
        }
        // A process that has seen hidden calls could print them under a later case.
        self.runner.forget();
        // Generated cases are small: a program known to be wrong gets no more than they need.
        self.runner.hurried = faulty;
        for hearing in &mut running {
            self.try_batch(hearing, Origin::Generated, false)?;
        }
        for origin in [Origin::Public, Origin::Hidden] {
            for hearing in &mut running {
                // Running into a limit is right here, so it must not count against later calls.
                let record = self.runner.record;
                self.try_batch(hearing, origin, true)?;
                self.runner.record = record;
            }
        }
        // What is asked from here on only explains.
        self.runner.hurried = true;
        for hearing in &mut hearings {
            hearing.passes = hearing
                .trials
                .iter()
                .all(|trial| trial.verdict.is_none() || trial.case.origin == Origin::Generated);
        }
        Ok(hearings)
    }

    fn try_batch(&mut self, hearing: &mut Hearing<'_>, origin: Origin, diverging: bool) -> Result<()> {
        let wanted = |case: &Case| case.origin == origin && (case.judgement.expect == DIVERGES) == diverging;
        let trials: Vec<_> = hearing.trials.iter_mut().filter(|trial| wanted(trial.case)).collect();
        let asked: Vec<_> = trials.iter().map(|trial| &trial.case.judgement).collect();
        let before = self.runner.record;
        let enough = |now: Record| match origin {
            Origin::Generated => {
                now.exhaustions > before.exhaustions || now.restarts >= before.restarts + GENERATED_RESTARTS
            }
            _ => !diverging && now.skips() > before.skips(),
        };
        let results =
            self.ask(&asked, if origin == Origin::Public { Voice::Loud } else { Voice::Quiet }, enough)?;
        if diverging && !asked.is_empty() {
            // A depth guard that has fired may have left its counter high.
            self.runner.forget();
        }
        for (trial, result) in trials.into_iter().zip(results) {
            (trial.verdict, trial.prints) = result;
        }
        Ok(())
    }
}
