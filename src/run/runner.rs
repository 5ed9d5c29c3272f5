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
    pub timeouts: usize,
    memory_stops: usize,
}

impl<'a> Runner<'a> {
    pub fn new(program: &'a Program, budget: Budget) -> Runner<'a> {
        Runner { program, budget, process: None, timeouts: 0, memory_stops: 0 }
    }

    /// A runner for the same program, with a clean record.
    pub fn apart(&self) -> Runner<'a> {
        Runner::new(self.program, self.budget)
    }

    /// The next call goes to a process that has seen none of the earlier ones.
    pub fn forget(&mut self) {
        self.process = None;
    }

    /// The replies, in order. There are fewer than calls when one ran out of time.
    pub fn ask(&mut self, calls: &[&str], voice: Voice) -> Result<Vec<Reply>> {
        let mut replies = Vec::with_capacity(calls.len());
        let mut sent = 0;
        while replies.len() < calls.len() {
            let process = match self.process.take() {
                Some(process) => process,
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
            self.timeouts += usize::from(reply.outcome == Err(Stop::TimeLimit));
            self.memory_stops += usize::from(reply.outcome == Err(Stop::MemoryLimit));
            let give_up = self.gives_up_after(&reply);
            replies.push(reply);
            if give_up {
                break;
            }
        }
        Ok(replies)
    }

    pub fn ask_one(&mut self, call: &str, voice: Voice) -> Result<Reply> {
        Ok(self.ask(&[call], voice)?.pop().expect("the first call always has a reply"))
    }

    /// Whether the calls that were to follow this reply are skipped.
    pub fn gives_up_after(&self, reply: &Reply) -> bool {
        match reply.outcome {
            Err(Stop::TimeLimit) => true,
            Err(Stop::MemoryLimit) => self.memory_stops > MEMORY_STOPS_AT_FULL_TIME,
            _ => false,
        }
    }

    fn patience(&self) -> Patience {
        let time = self.budget.time;
        if self.timeouts < TIMEOUTS_AT_FULL_TIME && self.memory_stops < MEMORY_STOPS_AT_FULL_TIME {
            Patience { cpu: time, asleep: time * ASLEEP }
        } else {
            Patience { cpu: time / 10, asleep: time / 10 }
        }
    }
}
