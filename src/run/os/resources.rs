//! What a child may use, and what it is using.

use std::time::Duration;

pub const MIB: u64 = 1 << 20;
pub const GIB: u64 = 1 << 30;
/// The main thread's stack, as most systems set it.
pub const USUAL_STACK: u64 = 8 * MIB;

/// What the kernel enforces on a child, where it can.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub struct Ceilings {
    pub address_space: u64,
    pub file_size: u64,
    pub cpu_seconds: u64,
    /// That of the main thread.
    pub stack: u64,
}

/// What a running process has used.
pub struct Usage {
    pub cpu: Duration,
    pub resident: usize,
    pub threads: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub enum Activity {
    /// It runs, or waits for a processor or a disk.
    Busy,
    /// It waits for something else, or the platform does not tell.
    Asleep,
    /// By a signal or a debugger.
    Stopped,
}
