//! Threads that are deep enough for any term.

use std::thread;

use crate::error::{Error, Result};

/// A thread with room to recurse over the deepest term, whatever the platform's default.
pub fn deep_thread() -> thread::Builder {
    thread::Builder::new().stack_size(64 << 20)
}

/// Runs `work` on such a thread.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let thread = deep_thread().spawn_scoped(scope, work);
        let thread = thread.map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
        thread.join().unwrap_or_else(|_| Err(Error::new("tme stopped on a bug of its own")))
    })
}
