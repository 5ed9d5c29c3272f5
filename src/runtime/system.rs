//! What the runtime asks of the system: the standard streams, the stack and hash keys.
#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Write};
use std::process;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};

use super::{heap, wire};

pub use super::heap::Metered;

static ANSWERS: OnceLock<File> = OnceLock::new();

/// Opens the line to the grader, and gives the end on which calls come.
pub(super) fn connect() -> io::Result<File> {
    let (calls, answers) = take_streams()?;
    ANSWERS.get_or_init(|| answers);
    Ok(calls)
}

/// Writes to the grader. The allocator calls this, so it must not allocate.
pub(super) fn send(line: &[u8]) {
    let Some(mut answers) = ANSWERS.get() else { process::exit(1) };
    if answers.write_all(line).is_err() {
        process::exit(1);
    }
}

/// Takes stdin and stdout for the grader's use. From then on the program's own stdin is empty,
/// and its stdout goes where its stderr does.
#[cfg(unix)]
fn take_streams() -> io::Result<(File, File)> {
    use std::os::fd::{AsFd, AsRawFd};
    unsafe extern "C" {
        fn dup2(from: i32, to: i32) -> i32;
    }
    const STDIN: i32 = 0;
    const STDOUT: i32 = 1;
    const STDERR: i32 = 2;
    let calls = io::stdin().as_fd().try_clone_to_owned()?;
    let answers = io::stdout().as_fd().try_clone_to_owned()?;
    // A pipe that nobody can write to reads as an empty file.
    let (empty, writer) = io::pipe()?;
    drop(writer);
    // SAFETY: both sources are open, and stdin and stdout stay open, as `std` requires.
    if unsafe { dup2(empty.as_raw_fd(), STDIN) < 0 || dup2(STDERR, STDOUT) < 0 } {
        return Err(io::Error::last_os_error());
    }
    Ok((calls.into(), answers.into()))
}

#[cfg(windows)]
fn take_streams() -> io::Result<(File, File)> {
    use std::os::windows::io::{AsHandle, AsRawHandle, IntoRawHandle, RawHandle};
    unsafe extern "system" {
        fn SetStdHandle(which: i32, handle: RawHandle) -> i32;
    }
    const STDIN: i32 = -10;
    const STDOUT: i32 = -11;
    let calls = io::stdin().as_handle().try_clone_to_owned()?;
    let answers = io::stdout().as_handle().try_clone_to_owned()?;
    let empty = File::open("NUL")?.into_raw_handle();
    let prints = io::stderr().as_raw_handle();
    // SAFETY: both handles stay open until the process ends.
    if unsafe { SetStdHandle(STDIN, empty) == 0 || SetStdHandle(STDOUT, prints) == 0 } {
        return Err(io::Error::last_os_error());
    }
    Ok((calls.into(), answers.into()))
}

/// Asks for large pages in the deep part of this thread's stack. A recursion without end fills
/// it, and small pages make that several times slower.
#[cfg(target_os = "linux")]
pub(super) fn enlarge_stack_pages(stack_size: usize) {
    unsafe extern "C" {
        fn madvise(start: usize, length: usize, advice: i32) -> i32;
    }
    const MADV_HUGEPAGE: i32 = 14;
    /// So much is left alone at each end of the stack.
    const MARGIN: usize = 256 * 1024;
    /// The range must start on a page, and no platform has larger ones.
    const PAGE: usize = 64 * 1024;
    // The thread has just started, so a local variable lies near the top. The stack grows down.
    let top = (&raw const stack_size).addr();
    let bottom = top - stack_size;
    let start = (bottom + MARGIN) / PAGE * PAGE;
    // SAFETY: this advice changes no byte, and the range lies inside this thread's stack.
    unsafe { madvise(start, stack_size - 2 * MARGIN, MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
pub(super) fn enlarge_stack_pages(_stack_size: usize) {}

static HASH_SEED: AtomicU8 = AtomicU8::new(0);
static HAS_HASHED: AtomicBool = AtomicBool::new(false);

/// Sets the seed for the keys of hash tables, and clears [`has_hashed`]. A thread that has already made a
/// hash table keeps its keys.
pub(super) fn seed_hashes(seed: u8) {
    HASH_SEED.store(seed, Relaxed);
    HAS_HASHED.store(false, Relaxed);
}

/// Whether any thread has drawn the keys of its hash tables since the last [`seed_hashes`].
pub(super) fn has_hashed() -> bool {
    HAS_HASHED.load(Relaxed)
}

/// `std` draws the keys of hash tables from `getrandom`. This one replaces the system's, and gives the seed
/// in place of random bytes.
#[cfg(all(target_os = "linux", not(test)))]
#[unsafe(no_mangle)]
unsafe extern "C" fn getrandom(buffer: *mut u8, length: usize, _flags: u32) -> isize {
    HAS_HASHED.store(true, Relaxed);
    // SAFETY: the caller gives `length` bytes to fill.
    unsafe { buffer.write_bytes(HASH_SEED.load(Relaxed), length) };
    length as isize
}

/// Lets the heap grow by `bytes` from where it stands. Past that, the grader is told, and the program ends.
pub(super) fn limit_memory(bytes: usize) {
    heap::limit_memory(bytes, || send(&[wire::MEMORY as u8, b'\n']));
}
