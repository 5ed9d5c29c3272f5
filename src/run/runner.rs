//! Asks a program calls, starting it again after each crash.

use super::compiler::Program;
pub use super::process::Voice;
use super::process::{Patience, Process, WINDOW};
use super::{Reply, Stop};
use crate::error::Result;
use crate::sheet::Budget;

/// A program that keeps running into limits gets a tenth of the time, or one that loops
/// everywhere would hold the class up. These are counts, so the load does not change them.
const TIMEOUTS_AT_FULL_TIME: usize = 2;
const MEMORY_STOPS_AT_FULL_TIME: usize = 8;

/// How many time limits a call may spend asleep or blocked.
const ASLEEP: u32 = 5;

pub struct Runner<'a> {
    program: &'a Program,
    budget: Budget,
    process: Option<Process>,
    pub record: Record,
    /// Gives each call a tenth of the time from now on.
    pub hurried: bool,
}

/// The costly ways in which calls have ended so far.
#[derive(Clone, Copy, Default)]
pub struct Record {
    timeouts: usize,
    memory_stops: usize,
    /// Out of time, memory or stack.
    pub exhaustions: usize,
    /// For any reason.
    pub restarts: usize,
}

impl Record {
    /// How many calls have ended in a way that skips the rest of their group.
    pub fn skips(self) -> usize {
        self.timeouts + self.memory_stops.saturating_sub(MEMORY_STOPS_AT_FULL_TIME)
    }
}

impl<'a> Runner<'a> {
    pub fn new(program: &'a Program, budget: Budget) -> Runner<'a> {
        Runner { program, budget, process: None, record: Record::default(), hurried: false }
    }

    /// The next call goes to a process that has seen none of the earlier ones.
    pub fn forget(&mut self) {
        self.process = None;
    }

    /// The replies, in order. They stop short when a crash makes the record `enough`.
    pub fn ask(
        &mut self,
        calls: &[&str],
        voice: Voice,
        enough: impl Fn(Record) -> bool,
    ) -> Result<Vec<Reply>> {
        let mut replies = Vec::with_capacity(calls.len());
        let mut sent = 0;
        while replies.len() < calls.len() {
            let process = match self.process.take() {
                Some(process) => process,
                None if sent > 0 && enough(self.record) => break,
                None => {
                    sent = replies.len();
                    Process::start(self.program, self.budget)?
                }
            };
            if sent == replies.len() {
                sent = calls.len().min(sent + WINDOW);
                process.send(&calls[replies.len()..sent], voice);
            }
            let reply;
            (reply, self.process) = process.receive(voice, self.patience())?;
            let record = &mut self.record;
            record.timeouts += usize::from(reply.outcome == Err(Stop::TimeLimit));
            record.memory_stops += usize::from(reply.outcome == Err(Stop::MemoryLimit));
            record.exhaustions += usize::from(reply.outcome.as_ref().is_err_and(Stop::is_exhaustion));
            record.restarts += usize::from(self.process.is_none());
            replies.push(reply);
        }
        Ok(replies)
    }

    fn patience(&self) -> Patience {
        let (time, Record { timeouts, memory_stops, .. }) = (self.budget.time, self.record);
        if self.hurried || timeouts >= TIMEOUTS_AT_FULL_TIME || memory_stops >= MEMORY_STOPS_AT_FULL_TIME {
            Patience { cpu: time / 10, asleep: time / 10 }
        } else {
            Patience { cpu: time, asleep: time * ASLEEP }
        }
    }
}
