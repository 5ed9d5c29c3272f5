//! What tests and runs have in common: each is asked in a process of its own.

use std::time::Duration;

use super::verdict::Verdict;
use crate::cache::policy::Incidents;
use crate::error::Result;
use crate::package::BuiltPackage;
use crate::run::{Executed, Execution, Program, Stop};
use crate::rust::source::Line;
use crate::sheet::{Budget, Case, CaseKind, Origin, TestCopy};

/// After this many timeouts a case gets a tenth of its time, or a submission that loops everywhere would hold up
/// the class. It keeps a second, or its whole limit if that is less.
const TIMEOUTS_AT_FULL_TIME: usize = 2;
const SHORTEST_TIME: Duration = Duration::from_secs(1);

/// Asks the tests and the runs of one submission.
pub struct ProcessJudge<'a> {
    pub package: BuiltPackage<'a>,
    /// What has happened so far, for the cache.
    pub incidents: Incidents,
    pub budget: Budget,
    timeouts: usize,
}

/// What came of one such case.
#[derive(Default)]
pub struct Observation {
    /// `None` when it passed.
    pub verdict: Option<Verdict>,
    pub prints: String,
    /// The teacher's assertion that failed.
    pub lines: Vec<Line>,
}

impl Observation {
    pub(super) fn of(verdict: Verdict) -> Observation {
        Observation { verdict: Some(verdict), ..Observation::default() }
    }
}

impl<'a> ProcessJudge<'a> {
    pub fn new(package: BuiltPackage<'a>, budget: Budget) -> ProcessJudge<'a> {
        ProcessJudge { package, incidents: Incidents::default(), budget, timeouts: 0 }
    }

    /// `None` for a call, which is asked otherwise.
    pub fn ask(&mut self, case: &Case) -> Result<Option<Observation>> {
        let mut budget = self.budget;
        if self.timeouts >= TIMEOUTS_AT_FULL_TIME {
            budget.time = (budget.time / 10).max(SHORTEST_TIME).min(budget.time);
        }
        let copy = if case.origin == Origin::Hidden { TestCopy::Hidden } else { TestCopy::Public };
        match &case.kind {
            CaseKind::Call(_) => Ok(None),
            CaseKind::Test(test) => Ok(Some(self.test(test, budget)?)),
            CaseKind::Run(run) => Ok(Some(self.run(run, copy, budget)?)),
            CaseKind::Lint(lint) => Ok(Some(self.lint(lint)?)),
        }
    }

    /// Like a crash, this may come from the machine, so the cache must not keep it.
    pub(super) fn compiler_limit(&mut self) -> Observation {
        self.incidents.crash = true;
        Observation::of(Verdict::CompilerLimit)
    }

    pub(super) fn execute(&mut self, program: &Program, execution: &Execution<'_>) -> Result<Executed> {
        let executed = program.execute(execution)?;
        self.incidents = self.incidents.and(executed.incidents);
        if executed.ending == Err(Stop::TimeLimit) {
            self.timeouts += 1;
        }
        Ok(executed)
    }
}
