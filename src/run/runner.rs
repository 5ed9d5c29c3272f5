//! Asks a program calls, starting it again after each crash.

use std::collections::HashSet;
use std::time::Duration;

use super::process::{Capture, Patience, Process, WINDOW};
use super::{ATTEMPTS, Attempt, Program, Reply, Stop};
use crate::cache::Key;
use crate::cache::policy::{self, Incidents, Kept, Provenance};
use crate::error::{Error, Result};
use crate::sheet::Budget;

/// A program that keeps running into limits gets a tenth of the time, or one that loops
/// everywhere would hold the class up. These are counts, so the load does not change them.
const TIMEOUTS_AT_FULL_TIME: usize = 2;
const MEMORY_STOPS_AT_FULL_TIME: usize = 8;

/// After this many, a call that is hurried gets a fiftieth.
const TIMEOUTS_AT_A_TENTH: usize = 12;

/// How many time limits a call may spend asleep or blocked.
const ASLEEP: u32 = 5;

pub struct Runner<'a> {
    program: &'a Program,
    budget: Budget,
    process: Option<Process>,
    pub stops: Stops,
    /// Gives each call a tenth of the time from now on.
    pub hurried: bool,
    /// From 0 to 9: it chooses the order of hash tables.
    pub hash_seed: u8,
    /// Whether a panic ends the process too.
    is_strict: bool,
    /// The panics that were seen in a process with no earlier one.
    own_panics: HashSet<Stop>,
    incidents: Incidents,
    /// How many times in a row the machine has got in the way.
    disturbances: usize,
}

/// The costly ways in which calls have ended so far.
#[derive(Clone, Copy, Default)]
pub struct Stops {
    timeouts: usize,
    memory_stops: usize,
    /// Out of time, memory or stack.
    pub exhaustions: usize,
    /// Those, and any other end of the process.
    pub restarts: usize,
}

impl Stops {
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
            stops: Stops::default(),
            hurried: false,
            hash_seed: 0,
            is_strict: false,
            own_panics: HashSet::new(),
            incidents: Incidents::default(),
            disturbances: 0,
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

    /// The replies, in order. They stop short when a crash makes the stops `enough`.
    pub fn ask(
        &mut self,
        calls: &[&str],
        capture: Capture,
        enough: impl Fn(Stops) -> bool,
    ) -> Result<Vec<Reply>> {
        let mut replies = Vec::with_capacity(calls.len());
        while replies.len() < calls.len() {
            let (rest, restarts) = (&calls[replies.len()..], self.stops.restarts);
            self.ask_some(&rest[..rest.len().min(WINDOW)], capture, &mut replies)?;
            if self.stops.restarts > restarts && enough(self.stops) {
                break;
            }
        }
        Ok(replies)
    }

    /// Asks calls whose replies were suspect again, each in a process that has had no panic.
    pub fn ask_afresh(&mut self, calls: &[&str], capture: Capture) -> Result<Vec<Reply>> {
        let stops = self.stops;
        self.forget();
        self.is_strict = true;
        let replies = self.ask(calls, capture, |_| false);
        (self.is_strict, self.stops) = (false, stops);
        replies
    }

    /// Adds replies, up to the first one that ends the process. A remembered one counts the same.
    fn ask_some(&mut self, calls: &[&str], capture: Capture, replies: &mut Vec<Reply>) -> Result<()> {
        let (memo, patience) = (&self.program.memo, self.patience());
        let terms =
            Key::default().and(format!("{:?} {patience:?} {capture:?} {}", self.budget, self.hash_seed));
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
            self.process.insert(process).send(&unknown, capture, self.hash_seed);
        }
        for (key, known) in plan {
            let Some(reply) =
                known.map_or_else(|| self.receive(key, capture, patience), |known| Ok(Some(known)))?
            else {
                break;
            };
            let (last, stops) = (self.is_last(&reply), &mut self.stops);
            stops.timeouts += usize::from(reply.outcome == Err(Stop::TimeLimit));
            stops.memory_stops += usize::from(reply.outcome == Err(Stop::MemoryLimit));
            stops.exhaustions += usize::from(reply.outcome.as_ref().is_err_and(Stop::is_exhaustion));
            stops.restarts += usize::from(reply.outcome.as_ref().is_err_and(Stop::ends_the_process));
            replies.push(reply);
            if last {
                self.forget();
                break;
            }
        }
        Ok(())
    }

    /// `None` when the call must be asked again.
    fn receive(&mut self, key: Key, capture: Capture, patience: Patience) -> Result<Option<Reply>> {
        let process = self.process.as_mut().expect("the call was sent to it");
        let mut reply = match process.receive(capture, patience)? {
            Attempt::Done(reply) => reply,
            Attempt::Disturbed(how) if self.disturbances + 1 == ATTEMPTS => {
                return Err(Error::new(format!("a program was kept from answering {ATTEMPTS} times: {how}")));
            }
            Attempt::Disturbed(_) => {
                self.disturbances += 1;
                self.forget();
                return Ok(None);
            }
        };
        self.disturbances = 0;
        // Without a `static` a panic leaves nothing behind, so asking again would give the same.
        reply.is_suspect = process.has_panicked && self.program.habits.keeps_state;
        if let Err(panic @ Stop::Panic { .. }) = &reply.outcome {
            reply.is_suspect &= !self.own_panics.contains(panic);
            self.own_panics.extend((!reply.is_suspect).then(|| panic.clone()));
        }
        process.has_panicked |= reply.outcome.is_err();
        let timeout = reply.outcome == Err(Stop::TimeLimit);
        let incidents = Incidents {
            crash: matches!(reply.outcome, Err(Stop::Crash { .. } | Stop::EarlyExit { .. })),
            panic: matches!(reply.outcome, Err(Stop::Panic { .. })),
            timeout,
            wall_clock: timeout && process.timed_by_the_wall,
            course_fault: false,
        };
        self.incidents = self.incidents.and(incidents);
        if policy::why_not(Kept::Reply, self.program.provenance(incidents)).is_none() {
            self.program.memo.put(key, &reply);
        }
        Ok(Some(reply))
    }

    /// Whether a process is unfit for another call after this reply.
    fn is_last(&self, reply: &Reply) -> bool {
        reply.outcome.as_ref().is_err_and(|stop| stop.ends_the_process() || self.is_strict)
    }

    fn patience(&self) -> Patience {
        let (time, Stops { timeouts, memory_stops, .. }) = (self.budget.time, self.stops);
        if self.hurried && timeouts + memory_stops >= TIMEOUTS_AT_A_TENTH {
            Patience { cpu: (time / 50).max(Duration::from_millis(20)), asleep: time / 10 }
        } else if self.hurried
            || timeouts >= TIMEOUTS_AT_FULL_TIME
            || memory_stops >= MEMORY_STOPS_AT_FULL_TIME
        {
            Patience { cpu: time / 10, asleep: time / 10 }
        } else {
            Patience { cpu: time, asleep: time * ASLEEP }
        }
    }
}
