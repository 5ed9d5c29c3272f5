//! What tests and runs have in common: each is asked in a process of its own.

use std::collections::HashMap;
use std::time::Duration;

use super::verdict::Verdict;
use crate::cache::policy::Incidents;
use crate::error::Result;
use crate::package::BuiltPackage;
use crate::run::{Executed, Execution, Program, Stop};
use crate::rust::source::Line;
use crate::sheet::{Budget, Case, CaseKind, Origin, TestCopy};

/// After this many timeouts in one module, its other tests get a tenth of their time, or a submission that loops
/// everywhere would hold up the class. They keep a second, or their whole limit if that is less.
const TIMEOUTS_AT_FULL_TIME: usize = 2;
const SHORTEST_TIME: Duration = Duration::from_secs(1);

/// Asks the tests and the runs of one submission.
pub struct ProcessJudge<'a> {
    pub package: BuiltPackage<'a>,
    /// What has happened so far, for the cache.
    pub incidents: Incidents,
    pub budget: Budget,
    /// By the module of the tests. The runs count as one module.
    timeouts: HashMap<String, usize>,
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
        ProcessJudge { package, incidents: Incidents::default(), budget, timeouts: HashMap::new() }
    }

    /// `None` for a call, which is asked otherwise.
    pub fn ask(&mut self, case: &Case) -> Result<Option<Observation>> {
        let module = module_of(case);
        let mut budget = self.budget;
        if self.timeouts.get(&module).is_some_and(|count| *count >= TIMEOUTS_AT_FULL_TIME) {
            budget.time = (budget.time / 10).max(SHORTEST_TIME).min(budget.time);
        }
        let copy = if case.origin == Origin::Hidden { TestCopy::Hidden } else { TestCopy::Public };
        let observation = match &case.kind {
            CaseKind::Call(_) => return Ok(None),
            CaseKind::Test(test) => self.test(test, budget)?,
            CaseKind::Run(run) => self.run(run, copy, budget)?,
            CaseKind::Lint(lint) => self.lint(lint)?,
        };
        if observation.verdict == Some(Verdict::Stopped(Stop::TimeLimit)) {
            *self.timeouts.entry(module).or_default() += 1;
        }
        Ok(Some(observation))
    }

    /// Like a crash, this may come from the machine, so the cache must not keep it.
    pub(super) fn compiler_limit(&mut self) -> Observation {
        self.incidents.crash = true;
        Observation::of(Verdict::CompilerLimit)
    }

    pub(super) fn execute(&mut self, program: &Program, execution: &Execution<'_>) -> Result<Executed> {
        let executed = program.execute(execution)?;
        self.incidents = self.incidents.and(executed.incidents);
        Ok(executed)
    }
}

/// What timeouts are counted by: the crate and the module of a test. All other cases share the empty name.
fn module_of(case: &Case) -> String {
    let CaseKind::Test(test) = &case.kind else { return String::new() };
    let module = test.name_in_crate.rsplit_once("::").map_or("", |(module, _)| module);
    format!("{} {module}", test.root)
}
