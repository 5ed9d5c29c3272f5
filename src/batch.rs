//! The same work on many items, a few at a time.

use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::stack::deep_thread;

/// How many processors this process may use.
pub fn processors() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// `work` on each item, in the items' order whatever `jobs` is.
pub fn map<T: Sync, R: Send + Sync>(
    items: &[T],
    jobs: NonZeroUsize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let results: Vec<OnceLock<R>> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    // Each thread takes the next item that no other has taken, until none is left.
    let worker = || {
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(index) else { break };
            results[index].get_or_init(|| work(item));
        }
    };
    let threads = jobs.get().min(items.len());
    thread::scope(|scope| {
        // The current thread is the first of them.
        for _ in 1..threads {
            // With fewer threads than asked for, the work only takes longer.
            let _ = deep_thread().spawn_scoped(scope, worker);
        }
        worker();
    });
    results.into_iter().map(|result| result.into_inner().expect("every index was taken")).collect()
}
