//! Runs a sheet's cases, in an order that keeps hidden ones hidden.

use super::diagnosis::tag;
use super::examiner::Judge;
use super::results::{CaseResult, GroupResult};
use super::series::Series;
use crate::error::Result;
use crate::run::Pace;
use crate::sheet::{Case, DIVERGES, Origin, function};

/// The cases of a group that are asked together.
#[derive(Clone, Copy, PartialEq)]
enum Batch {
    Written(Origin),
    /// Written cases that are expected not to end.
    Diverging(Origin),
    Generated,
    Unread,
    /// Tests, runs and lints.
    Processes,
}

impl Batch {
    fn of(case: &Case) -> Batch {
        let Some(judgement) = case.call() else { return Batch::Processes };
        if case.is_unread {
            Batch::Unread
        } else if case.origin == Origin::Generated {
            Batch::Generated
        } else if judgement.expect == DIVERGES {
            Batch::Diverging(case.origin)
        } else {
            Batch::Written(case.origin)
        }
    }
}

impl<'a> Judge<'a> {
    pub(super) fn run_cases(&mut self, groups: &mut [GroupResult<'a>]) -> Result<()> {
        self.run_processes(groups)?;
        let mut running: Vec<&mut GroupResult<'a>> = groups.iter_mut().collect();
        let mut has_shown_a_fault = false;
        for origin in [Origin::Public, Origin::Hidden] {
            let mut still_running = Vec::new();
            for group in running {
                let skips_before = self.runner.stops.skips();
                let series = if group.group.is_partial { Series::InPartialGroup } else { Series::Written };
                self.run_series(&mut cases(group, Batch::Written(origin)), series)?;
                has_shown_a_fault |= group.failures(origin).any(CaseResult::is_fault);
                // After a timeout, the rest of the group is not run.
                if self.runner.stops.skips() == skips_before || group.group.is_partial {
                    still_running.push(group);
                }
            }
            running = still_running;
        }
        // A process that has seen hidden calls could print them under a later case.
        self.runner.forget();

        // An author's generated cases are small: a program known to be wrong gets no more than they need.
        if has_shown_a_fault && !self.sheet.draws_from_types {
            self.runner.pace = Pace::Hurried;
        }
        for group in &mut running {
            self.run_drawn(group)?;
        }
        for origin in [Origin::Public, Origin::Hidden] {
            for group in &mut running {
                self.run_diverging(&mut cases(group, Batch::Diverging(origin)))?;
            }
        }
        // What is asked from here on only explains.
        self.runner.pace = Pace::Hurried;
        Ok(())
    }

    /// Each has a process of its own, so none is skipped, and none can learn of another.
    fn run_processes(&mut self, groups: &mut [GroupResult<'_>]) -> Result<()> {
        let Some(processes) = &mut self.processes else { return Ok(()) };
        for result in groups.iter_mut().flat_map(|group| &mut group.cases) {
            if let Some(observation) = processes.ask(result.case)? {
                result.verdict = observation.verdict;
                result.prints = observation.prints;
                result.lines = observation.lines;
            }
        }
        Ok(())
    }

    fn run_drawn(&mut self, group: &mut GroupResult<'_>) -> Result<()> {
        let is_lost = group.written().any(|result| result.has_failed() && !result.case.is_unread);
        let generated = if is_lost {
            Series::InLostGroup
        } else if group.written().next().is_none() {
            Series::GeneratedAlone
        } else {
            Series::Generated
        };
        self.run_series(&mut cases(group, Batch::Generated), generated)?;

        // These may stop early. In the order of their hashes, the first ones are a fair sample of the rest.
        let mut unread = cases(group, Batch::Unread);
        unread.sort_by_cached_key(|result| (called(result).to_owned(), tag(&result.case.judgement().call)));
        let series = if is_lost { Series::InLostGroup } else { Series::Unread };
        for of_one_function in unread.chunk_by_mut(|one, other| called(one) == called(other)) {
            self.run_series(of_one_function, series)?;
        }
        Ok(())
    }
}

fn cases<'g, 'a>(group: &'g mut GroupResult<'a>, batch: Batch) -> Vec<&'g mut CaseResult<'a>> {
    group.cases.iter_mut().filter(|result| Batch::of(result.case) == batch).collect()
}

fn called<'a>(result: &CaseResult<'a>) -> &'a str {
    function(&result.case.judgement().call)
}
