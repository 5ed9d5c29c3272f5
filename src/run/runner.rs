//! Asks a program calls, starting it again after each crash.

use super::process::{Patience, Process, Voice, WINDOW};
use super::{Program, Reply, Stop};
use crate::cache::Key;
use crate::cache::policy::{self, Incidents, Kept, Provenance};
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
    incidents: Incidents,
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
        Runner {
            program,
            budget,
            process: None,
            record: Record::default(),
            hurried: false,
            incidents: Incidents::default(),
        }
    }

    /// For the cache: whose program this is, and what has happened to it so far.
    pub fn provenance(&self) -> Provenance {
        self.program.provenance(self.incidents)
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
        while replies.len() < calls.len() {
            let (rest, restarts) = (&calls[replies.len()..], self.record.restarts);
            self.ask_some(&rest[..rest.len().min(WINDOW)], voice, &mut replies)?;
            if self.record.restarts > restarts && enough(self.record) {
                break;
            }
        }
        Ok(replies)
    }

    /// Adds replies, up to the first one that ends the process. A remembered one counts the same.
    fn ask_some(&mut self, calls: &[&str], voice: Voice, replies: &mut Vec<Reply>) -> Result<()> {
        let (memo, patience) = (&self.program.memo, self.patience());
        let terms = Key::default().and(format!("{:?} {patience:?} {voice:?}", self.budget));
        let (mut plan, mut unknown) = (Vec::new(), Vec::new());
        for call in calls {
            let key = terms.and(call);
            let known = memo.get(key);
            let last = known.as_ref().is_some_and(|reply| self.is_last(reply));
            unknown.extend(known.is_none().then_some(*call));
            plan.push((key, known));
            if last {
                break;
            }
        }
        if !unknown.is_empty() {
            let process =
                self.process.take().map_or_else(|| Process::start(self.program, self.budget), Ok)?;
            self.process.insert(process).send(&unknown, voice);
        }
        for (key, known) in plan {
            let reply = known.map_or_else(|| self.receive(key, voice, patience), Ok)?;
            let (last, record) = (self.is_last(&reply), &mut self.record);
            record.timeouts += usize::from(reply.outcome == Err(Stop::TimeLimit));
            record.memory_stops += usize::from(reply.outcome == Err(Stop::MemoryLimit));
            record.exhaustions += usize::from(reply.outcome.as_ref().is_err_and(Stop::is_exhaustion));
            record.restarts += usize::from(last);
            replies.push(reply);
            if last {
                self.forget();
                break;
            }
        }
        Ok(())
    }

    fn receive(&mut self, key: Key, voice: Voice, patience: Patience) -> Result<Reply> {
        let process = self.process.as_mut().expect("the call was sent to it");
        let reply = process.receive(voice, patience)?;
        let timeout = reply.outcome == Err(Stop::TimeLimit);
        let incidents = Incidents {
            crash: matches!(reply.outcome, Err(Stop::Crash { .. } | Stop::EarlyExit { .. })),
            panic: matches!(reply.outcome, Err(Stop::Panic { .. })),
            timeout,
            wall_clock: timeout && process.stalled,
            course_fault: false,
        };
        self.incidents = self.incidents.and(incidents);
        if policy::why_not(Kept::Reply, self.program.provenance(incidents)).is_none() {
            self.program.memo.put(key, &reply);
        }
        Ok(reply)
    }

    /// Whether a process is unfit for another call after this reply.
    fn is_last(&self, reply: &Reply) -> bool {
        match reply.outcome {
            Ok(_) => false,
            // After a panic, a lock may be poisoned or a counter left high.
            Err(Stop::NotStarted | Stop::Panic { .. }) => self.program.habits.keeps_state,
            Err(_) => true,
        }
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
