//! Putting requests to a program that was built with a sheet's helpers.

use super::session::{Asked, Session};
use crate::error::Result;
use crate::run::{Capture, Outcome, Program, Reply, Runner, Stops, at_first_crash};
use crate::sheet::Budget;

/// The helpers do more than any one call, so they get more room than a student's `budget`.
pub fn roomy_runner(program: Option<&Program>, budget: Budget) -> Runner<'_> {
    let roomy = Budget {
        time: budget.time * 5,
        stack: budget.stack * 8,
        memory: budget.memory * 4,
        answer: 64 << 20,
    };
    Runner::of(program, roomy)
}

/// A reply to every request, however many of them end the process.
pub fn replies(runner: &mut Runner<'_>, requests: &[Asked<'_>]) -> Result<Vec<Reply>> {
    let lines: Vec<String> = requests.iter().map(|request| request.to_string()).collect();
    let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
    let mut replies = Vec::new();
    while replies.len() < lines.len() {
        replies.extend(runner.ask(&lines[replies.len()..], Capture::Nothing, at_first_crash)?);
        // The reference's time does not shrink after a limit, as a submission's does.
        runner.stops = Stops::default();
    }
    Ok(replies)
}

/// In a handout, the sheet's public checker on a student's own functions. They may do anything.
pub struct StandIn<'a>(Runner<'a>);

impl StandIn<'_> {
    pub fn new(program: &Program, budget: Budget) -> StandIn<'_> {
        StandIn(roomy_runner(Some(program), budget))
    }
}

impl Session for StandIn<'_> {
    fn ask_all(&mut self, requests: &[Asked<'_>]) -> Result<Vec<Outcome>> {
        let replies = replies(&mut self.0, requests)?;
        Ok(replies.into_iter().map(|reply| reply.outcome).collect())
    }

    fn is_live(&self) -> bool {
        false
    }
}
