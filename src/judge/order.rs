//! Runs a sheet's cases, in an order that keeps hidden ones hidden.

use super::examiner::Judge;
use super::mark::mark;
use super::results::{CaseResult, GroupResult};
use crate::error::Result;
use crate::run::{Capture, Stops};
use crate::sheet::{Case, DIVERGES, Judgement, Origin};

/// In a group that is already lost, generated cases stop after this many crashes, or at the first limit.
const GENERATED_RESTARTS: usize = 10;

/// The cases of a group that are asked together.
#[derive(Clone, Copy, PartialEq)]
struct Batch {
    origin: Origin,
    /// Whether they are expected not to end.
    diverges: bool,
}

impl Batch {
    fn of(case: &Case) -> Batch {
        Batch { origin: case.origin, diverges: case.judgement.expect == DIVERGES }
    }
}

impl<'a> Judge<'a> {
    /// Runs every case, blames the failures, and marks each group, in the sheet's order.
    pub fn judge(&mut self) -> Result<Vec<GroupResult<'a>>> {
        let mut groups = GroupResult::not_run(self.sheet);
        self.run_cases(&mut groups)?;
        self.blame_failures(&mut groups)?;
        mark(&mut groups, &mut *self.reference)?;
        Ok(groups)
    }

    fn run_cases(&mut self, groups: &mut [GroupResult<'a>]) -> Result<()> {
        let mut running: Vec<&mut GroupResult<'a>> = groups.iter_mut().collect();
        let mut has_shown_a_fault = false;
        for origin in [Origin::Public, Origin::Hidden] {
            let mut still_running = Vec::new();
            for group in running {
                let skips_before = self.runner.stops.skips();
                self.run_batch(group, Batch { origin, diverges: false })?;
                has_shown_a_fault |= group.failures(origin).any(CaseResult::is_fault);
                // After a timeout, the rest of the group is not run.
                if self.runner.stops.skips() == skips_before {
                    still_running.push(group);
                }
            }
            running = still_running;
        }
        // A process that has seen hidden calls could print them under a later case.
        self.runner.forget();

        // An author's generated cases are small: a program known to be wrong gets no more than they need.
        self.runner.hurried = has_shown_a_fault && !self.sheet.draws_from_types;
        for group in &mut running {
            self.run_batch(group, Batch { origin: Origin::Generated, diverges: false })?;
        }

        for origin in [Origin::Public, Origin::Hidden] {
            for group in &mut running {
                // Running into a limit is right here, so it must not count against later calls.
                let stops = self.runner.stops;
                self.run_batch(group, Batch { origin, diverges: true })?;
                self.runner.stops = stops;
            }
        }
        // What is asked from here on only explains.
        self.runner.hurried = true;
        Ok(())
    }

    fn run_batch(&mut self, group: &mut GroupResult<'_>, batch: Batch) -> Result<()> {
        let is_lost = group.written().any(CaseResult::has_failed);
        let results: Vec<&mut CaseResult<'_>> =
            group.cases.iter_mut().filter(|result| Batch::of(result.case) == batch).collect();
        let asked: Vec<&Judgement> = results.iter().map(|result| &result.case.judgement).collect();

        let before = self.runner.stops;
        let enough = |now: Stops| match batch.origin {
            Origin::Generated => {
                let has_met_a_limit = now.exhaustions > before.exhaustions;
                let keeps_crashing = now.restarts >= before.restarts + GENERATED_RESTARTS;
                is_lost && (has_met_a_limit || keeps_crashing)
            }
            Origin::Public | Origin::Hidden => !batch.diverges && now.skips() > before.skips(),
        };
        let capture = if batch.origin == Origin::Public { Capture::Prints } else { Capture::Nothing };
        let mut answers = self.ask(&asked, capture, enough)?;
        // Generated cases are many, and meet enough orders as it is.
        if batch.origin != Origin::Generated && !batch.diverges {
            self.try_other_orders(&asked, &mut answers, capture)?;
        }
        // A depth guard that has fired may have left its counter high.
        if batch.diverges && !asked.is_empty() {
            self.runner.forget();
        }
        for (result, answer) in results.into_iter().zip(answers) {
            result.verdict = answer.verdict;
            result.prints = answer.prints;
            result.depends_on_order = answer.depends_on_order;
        }
        Ok(())
    }
}
