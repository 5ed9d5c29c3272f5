//! Watches the time and the memory that a program takes over one call.

use std::time::{Duration, Instant};

use super::os::{Activity, OwnedChild, Usage};
use crate::sheet::Budget;

/// How often a program is looked at while its answer is awaited.
pub const TICK: Duration = Duration::from_millis(10);

/// A call that gets no processor for this many time limits is given up.
const BACKSTOP: u32 = 60;
/// So is one that has been stopped from outside for this long.
const STOPPED: Duration = Duration::from_secs(1);
/// The runtime counts the heap. To catch what goes around it, a process may hold only this many times its limit.
const RESIDENT_FACTOR: usize = 3;
const MOST_THREADS: u64 = 1024;

/// How long one call may take.
#[derive(Debug, Clone, Copy)]
pub struct Patience {
    pub cpu: Duration,
    pub asleep: Duration,
}

/// Why a call is given up.
pub enum Overrun {
    Time,
    /// Its time ran out on the wall clock, since the platform tells no better.
    WallClock,
    Memory,
    /// It was stopped from outside, or got no processor.
    Stalled,
}

pub struct CallWatch {
    budget: Budget,
    patience: Patience,
    started: Instant,
    /// This is read at the first tick, since most calls are over before it.
    cpu_at_start: Option<Duration>,
    asleep: Duration,
    stopped: Duration,
}

impl CallWatch {
    pub fn start(budget: Budget, patience: Patience) -> CallWatch {
        CallWatch {
            budget,
            patience,
            started: Instant::now(),
            cpu_at_start: None,
            asleep: Duration::ZERO,
            stopped: Duration::ZERO,
        }
    }

    /// Looks at `child` after one more [`TICK`] without an answer. `None` means that it may go on.
    pub fn tick(&mut self, child: &OwnedChild) -> Option<Overrun> {
        if let Some(usage) = child.usage() {
            let cpu_at_start = *self.cpu_at_start.get_or_insert(usage.cpu);
            if usage.cpu.saturating_sub(cpu_at_start) > self.patience.cpu {
                return Some(Overrun::Time);
            }
            if self.is_too_large(&usage) {
                return Some(Overrun::Memory);
            }
        }
        // Ticks are counted, not timed, so that a stalled machine adds nothing.
        match child.activity() {
            Activity::Busy => {}
            Activity::Asleep => self.asleep += TICK,
            Activity::Stopped => self.stopped += TICK,
        }
        if self.is_stalled() {
            return Some(Overrun::Stalled);
        }
        if self.asleep > self.patience.asleep {
            let knows_cpu_time = self.cpu_at_start.is_some();
            return Some(if knows_cpu_time { Overrun::Time } else { Overrun::WallClock });
        }
        None
    }

    fn is_too_large(&self, usage: &Usage) -> bool {
        let most_resident = RESIDENT_FACTOR * self.budget.memory + self.budget.stack;
        usage.resident > most_resident || usage.threads > MOST_THREADS
    }

    fn is_stalled(&self) -> bool {
        let longest_wait = BACKSTOP * self.budget.time.max(Duration::from_secs(1));
        self.stopped > STOPPED || self.started.elapsed() > longest_wait
    }
}
