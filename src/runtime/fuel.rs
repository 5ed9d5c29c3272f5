//! Counts the reference's steps, so that which drawn calls are cheap enough does not depend on the machine.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

static LEFT: AtomicI64 = AtomicI64::new(i64::MAX);

/// The grader puts this at the start of each loop, function and closure of the reference.
pub fn burn() {
    let left = LEFT.fetch_sub(1, Relaxed);
    assert!(left > 0, "the call takes too many steps");
}

pub(super) fn fill(steps: i64) {
    LEFT.store(steps, Relaxed);
}
