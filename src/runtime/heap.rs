//! The allocator that limits memory. The runtime and the witness each have a copy.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::process;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// How many bytes of the heap are in use.
static USED: AtomicUsize = AtomicUsize::new(0);
/// The program ends if `USED` goes past this.
static CEILING: AtomicUsize = AtomicUsize::new(usize::MAX);
/// What tells the grader why it ends.
static LAST_WORDS: OnceLock<fn()> = OnceLock::new();

/// Lets the heap grow by `bytes` from where it stands.
pub(super) fn limit_memory(bytes: usize, last_words: fn()) {
    LAST_WORDS.get_or_init(|| last_words);
    let ceiling = USED.load(Relaxed).saturating_add(bytes);
    CEILING.store(ceiling, Relaxed);
}

/// Lets the heap grow freely, so that the runtime's own work is not charged to a call.
pub(super) fn lift_memory_limit() {
    CEILING.store(usize::MAX, Relaxed);
}

/// The system's allocator, counted: the memory limit is the same on every platform.
pub struct Metered;

/// Counts `bytes` more, and ends the program if that is too much.
fn charge(bytes: usize) {
    let used_before = USED.fetch_add(bytes, Relaxed);
    if used_before.saturating_add(bytes) > CEILING.load(Relaxed) {
        // What follows may allocate, and must not come back here.
        lift_memory_limit();
        if let Some(last_words) = LAST_WORDS.get() {
            last_words();
        }
        process::exit(1);
    }
}

// SAFETY: each method passes its arguments to `System` unchanged, and none unwinds.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        charge(layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        USED.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        USED.fetch_sub(layout.size(), Relaxed);
        charge(size);
        unsafe { System.realloc(block, layout, size) }
    }
}
