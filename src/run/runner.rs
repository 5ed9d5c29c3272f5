//! Asks a program calls, starting it again after each crash.

use std::collections::HashSet;
use std::time::Duration;

use super::attempt::{ATTEMPTS, Attempt};
use super::process::{Process, WINDOW};
use super::program::Program;
use super::reply::{Capture, Outcome, Reply, Stop};
use super::watch::Patience;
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
/// Even then, it gets this long.
const SHORTEST_TIME: Duration = Duration::from_millis(20);

/// How many time limits a call may spend asleep or blocked.
const ASLEEP: u32 = 5;

pub struct Runner<'a> {
    /// `None` for a sheet that has no call to ask.
    program: Option<&'a Program>,
    budget: Budget,
    process: Option<Process>,
    pub stops: Stops,
    pub pace: Pace,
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

/// How much of the time limit each call gets.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// All of it, or a tenth once the program keeps hitting limits.
    Usual,
    /// A tenth, and less after many more limits.
    Hurried,
    /// All of it, whatever came before.
    Full,
    /// Half as much again, so that a call which fails here fails on any other day.
    Generous,
}

/// For [`Runner::ask`]: no more calls are asked once one has ended the process.
pub fn at_first_crash(_: Stops) -> bool {
    true
}

/// For [`Runner::ask`]: every call is asked, whatever happens.
pub fn never(_: Stops) -> bool {
    false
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

    fn count(&mut self, outcome: &Outcome) {
        let Err(stop) = outcome else { return };
        if *stop == Stop::TimeLimit {
            self.timeouts += 1;
        }
        if *stop == Stop::MemoryLimit {
            self.memory_stops += 1;
        }
        if stop.is_exhaustion() {
            self.exhaustions += 1;
        }
        if stop.ends_the_process() {
            self.restarts += 1;
        }
    }
}

/// A call that is about to be asked.
struct PendingCall<'a> {
    text: &'a str,
    /// What its reply is remembered under.
    key: Key,
    remembered: Option<Reply>,
}

impl<'a> Runner<'a> {
    pub fn new(program: &'a Program, budget: Budget) -> Runner<'a> {
        Runner::of(Some(program), budget)
    }

    pub fn of(program: Option<&'a Program>, budget: Budget) -> Runner<'a> {
        Runner {
            program,
            budget,
            process: None,
            stops: Stops::default(),
            pace: Pace::Usual,
            hash_seed: 0,
            is_strict: false,
            own_panics: HashSet::new(),
            incidents: Incidents::default(),
            disturbances: 0,
        }
    }

    /// For the cache: whose program this is, and what has happened to it so far.
    pub fn provenance(&self) -> Option<Provenance> {
        Some(self.program?.provenance(self.incidents))
    }

    fn program(&self) -> &'a Program {
        self.program.expect("a sheet that asks calls has a program")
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
            let rest = &calls[replies.len()..];
            let window = &rest[..rest.len().min(WINDOW)];
            let restarts_before = self.stops.restarts;
            replies.extend(self.ask_some(window, capture)?);
            if self.stops.restarts > restarts_before && enough(self.stops) {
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
        let replies = self.ask(calls, capture, never);
        self.is_strict = false;
        // These calls were counted when they were first asked.
        self.stops = stops;
        replies
    }

    /// The replies, up to the first one that ends the process. A remembered one counts the same.
    fn ask_some(&mut self, calls: &[&str], capture: Capture) -> Result<Vec<Reply>> {
        let patience = self.patience();
        let pending = self.look_up(calls, capture, patience);
        self.send_unknown(&pending, capture)?;
        let mut replies = Vec::new();
        for call in pending {
            let reply = match call.remembered {
                Some(reply) => Some(reply),
                None => self.receive(call.key, capture, patience)?,
            };
            let Some(mut reply) = reply else { break };
            reply.was_cut_short = reply.outcome == Err(Stop::TimeLimit) && patience.cpu < self.budget.time;
            self.stops.count(&reply.outcome);
            let is_last = self.is_last(&reply);
            replies.push(reply);
            if is_last {
                self.forget();
                break;
            }
        }
        Ok(replies)
    }

    /// The calls with what is remembered of each, up to the first that is known to end the process.
    fn look_up<'c>(&self, calls: &[&'c str], capture: Capture, patience: Patience) -> Vec<PendingCall<'c>> {
        let conditions = format!("{:?} {patience:?} {capture:?} {}", self.budget, self.hash_seed);
        let base = Key::default().and(conditions);
        let mut pending = Vec::new();
        for text in calls {
            let key = base.and(text);
            let remembered = self.program().memo.get(key);
            let is_last = remembered.as_ref().is_some_and(|reply| self.is_last(reply));
            pending.push(PendingCall { text, key, remembered });
            if is_last {
                break;
            }
        }
        pending
    }

    /// Sends the calls whose replies are not remembered. If there are none, no process is started.
    fn send_unknown(&mut self, pending: &[PendingCall<'_>], capture: Capture) -> Result<()> {
        let unknown = pending.iter().filter(|call| call.remembered.is_none());
        let texts: Vec<&str> = unknown.map(|call| call.text).collect();
        if texts.is_empty() {
            return Ok(());
        }
        let process = match self.process.take() {
            Some(process) => process,
            None => Process::start(self.program(), self.budget)?,
        };
        process.send(&texts, capture, self.hash_seed);
        self.process = Some(process);
        Ok(())
    }

    /// `None` when the call must be asked again.
    fn receive(&mut self, key: Key, capture: Capture, patience: Patience) -> Result<Option<Reply>> {
        let process = self.process.as_mut().expect("the call was sent to it");
        let mut reply = match process.receive(capture, patience)? {
            Attempt::Done(reply) => reply,
            Attempt::Disturbed(how) => {
                self.note_disturbance(&how)?;
                return Ok(None);
            }
        };
        self.disturbances = 0;

        let incidents = incidents_of(&reply.outcome, process);
        self.incidents = self.incidents.and(incidents);

        let follows_a_panic = process.has_panicked;
        if reply.outcome.is_err() {
            process.has_panicked = true;
        }
        self.mark_if_suspect(&mut reply, follows_a_panic);

        if policy::why_not(Kept::Reply, self.program().provenance(incidents)).is_none() {
            self.program().memo.put(key, &reply);
        }
        Ok(Some(reply))
    }

    /// Gives up the process, and fails if the machine has got in the way too often.
    fn note_disturbance(&mut self, how: &str) -> Result<()> {
        if self.disturbances + 1 == ATTEMPTS {
            return Err(Error::new(format!("a program was kept from answering {ATTEMPTS} times: {how}")));
        }
        self.disturbances += 1;
        self.forget();
        Ok(())
    }

    /// A reply is suspect if an earlier panic may have caused it. A panic that was already seen in a clean
    /// process is the program's own, and so is not suspect.
    fn mark_if_suspect(&mut self, reply: &mut Reply, follows_a_panic: bool) {
        // Without a `static` a panic leaves nothing behind, so asking again would give the same.
        let is_clean = !follows_a_panic || !self.program().habits.keeps_state;
        reply.is_suspect = !is_clean;
        if let Err(panic @ Stop::Panic { .. }) = &reply.outcome {
            if is_clean {
                self.own_panics.insert(panic.clone());
            } else if self.own_panics.contains(panic) {
                reply.is_suspect = false;
            }
        }
    }

    /// Whether a process is unfit for another call after this reply.
    fn is_last(&self, reply: &Reply) -> bool {
        reply.outcome.as_ref().is_err_and(|stop| stop.ends_the_process() || self.is_strict)
    }

    pub fn keeps_hitting_limits(&self) -> bool {
        self.stops.timeouts >= TIMEOUTS_AT_FULL_TIME || self.stops.memory_stops >= MEMORY_STOPS_AT_FULL_TIME
    }

    fn patience(&self) -> Patience {
        let time = self.budget.time;
        let limits = self.stops.timeouts + self.stops.memory_stops;
        let a_tenth = Patience { cpu: time / 10, asleep: time / 10 };
        match self.pace {
            Pace::Hurried if limits >= TIMEOUTS_AT_A_TENTH => {
                Patience { cpu: (time / 50).max(SHORTEST_TIME), ..a_tenth }
            }
            Pace::Hurried => a_tenth,
            Pace::Usual if self.keeps_hitting_limits() => a_tenth,
            Pace::Usual | Pace::Full => Patience { cpu: time, asleep: time * ASLEEP },
            Pace::Generous => Patience { cpu: time * 3 / 2, asleep: time * ASLEEP },
        }
    }
}

/// What the cache must know of a call that `process` has just ended with `outcome`.
fn incidents_of(outcome: &Outcome, process: &Process) -> Incidents {
    let timeout = *outcome == Err(Stop::TimeLimit);
    Incidents {
        crash: matches!(outcome, Err(Stop::Crash { .. } | Stop::EarlyExit { .. })),
        panic: matches!(outcome, Err(Stop::Panic { .. })),
        timeout,
        wall_clock: timeout && process.timed_by_the_wall,
        course_fault: false,
    }
}
