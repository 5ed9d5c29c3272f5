//! Threads that are deep enough for any term.

use std::thread;

use crate::error::{Error, Result};

const STACK_BYTES: usize = 64 << 20;

/// A thread with room to recurse over the deepest term, whatever the platform's default.
pub fn deep_thread() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_BYTES)
}

/// Runs `work` on such a thread.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let started = deep_thread().spawn_scoped(scope, work);
        let thread = started.map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
        thread.join().unwrap_or_else(|_| Err(Error::new("tme stopped on a bug of its own")))
    })
}
