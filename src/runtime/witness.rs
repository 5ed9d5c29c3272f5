//! `tme_witness`: what is linked into a submission's tests and into its program. It tells the grader how they end.
//!
//! Anyone can print "ok" and exit with 0, so a test passes only with a proof. Before `main`, this crate takes a
//! secret from stdin. It gives the secret back only if the process ends from its main thread. That thread runs
//! Rust's test runner and none of the student's code, since each test has a thread of its own.
#![allow(unsafe_code)]

mod events;
mod heap;

use std::cell::Cell;
use std::env;
use std::fmt::{Arguments, Debug};
use std::io::{self, Write};
use std::panic::PanicHookInfo;
use std::sync::OnceLock;

pub use heap::Metered;

// The teacher's tests name these macros through this crate, where a student cannot redefine them.
pub use std::{assert, assert_ne, debug_assert, debug_assert_eq, debug_assert_ne};
pub use std::{format, format_args, include, matches, panic, unreachable, vec};

/// How many characters of a field are sent.
const LONGEST_FIELD: usize = 2000;

static SECRET: OnceLock<String> = OnceLock::new();

thread_local! {
    static IS_MAIN_THREAD: Cell<bool> = const { Cell::new(false) };
}

unsafe extern "C" {
    fn atexit(last_step: extern "C" fn()) -> i32;
}

/// The system calls the functions of this section before `main`.
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
#[cfg_attr(not(any(windows, target_vendor = "apple")), unsafe(link_section = ".init_array"))]
static BEFORE_MAIN: extern "C" fn() = start;

extern "C" fn start() {
    IS_MAIN_THREAD.set(true);
    std::panic::set_hook(Box::new(tell_panic));
    if env::var_os(events::SECRET_VARIABLE).is_some() {
        SECRET.get_or_init(|| io::read_to_string(io::stdin()).unwrap_or_default());
        // SAFETY: the function lives as long as the program, and does not unwind.
        unsafe { atexit(prove) };
    }
    if let Ok(limit) = env::var(events::MEMORY_VARIABLE) {
        let bytes = limit.parse().unwrap_or(usize::MAX);
        heap::limit_memory(bytes, || tell(events::MEMORY, &[]));
    }
    tell(events::START, &[]);
}

extern "C" fn prove() {
    if IS_MAIN_THREAD.get()
        && let Some(secret) = SECRET.get()
    {
        tell(events::PROOF, &[secret]);
    }
}

fn tell(kind: &str, fields: &[&str]) {
    let mut line = Vec::from([events::MARK]);
    line.extend(kind.bytes());
    for field in fields {
        let shortened: String = field.chars().take(LONGEST_FIELD).collect();
        line.push(b'\t');
        line.extend(shortened.replace('\t', events::TAB).replace('\n', events::LINE_END).bytes());
    }
    line.push(b'\n');
    // If the program has closed its stderr, the grader learns nothing, and so gives nothing.
    let _ = io::stderr().write_all(&line);
}

fn tell_panic(info: &PanicHookInfo<'_>) {
    let payload = info.payload();
    let message = match payload.downcast_ref::<String>() {
        Some(formatted) => formatted.as_str(),
        None => payload.downcast_ref::<&str>().copied().unwrap_or_default(),
    };
    let is_todo = message.starts_with("not yet implemented") || message.starts_with("not implemented");
    let kind = if is_todo { events::NOT_STARTED } else { events::PANIC };
    let Some(place) = info.location() else { return };
    tell(kind, &[message, place.file(), &place.line().to_string()]);
}

/// As the standard macro, but the grader also gets the two sides apart.
#[macro_export]
macro_rules! assert_eq {
    ($left:expr, $right:expr $(,)?) => {
        $crate::assert_eq!($left, $right, "")
    };
    ($left:expr, $right:expr, $($message:tt)+) => {
        match (&$left, &$right) {
            (left, right) => {
                if !(*left == *right) {
                    $crate::differ(&left, &right, $crate::format_args!($($message)+))
                }
            }
        }
    };
}

/// It panics with the standard macro's words, which a `#[should_panic]` may expect.
#[doc(hidden)]
#[track_caller]
pub fn differ(left: &dyn Debug, right: &dyn Debug, message: Arguments<'_>) -> ! {
    let left = format!("{left:?}");
    let right = format!("{right:?}");
    let message = message.to_string();
    tell(events::SIDES, &[&left, &right, &message]);
    let colon = if message.is_empty() { "" } else { ": " };
    panic!("assertion `left == right` failed{colon}{message}\n  left: {left}\n right: {right}")
}

/// `std` lets a program stand in for this function, from which it draws the keys of hash tables. With fixed
/// keys, their order is the same at every run.
#[cfg(target_os = "linux")]
#[unsafe(no_mangle)]
unsafe extern "C" fn getrandom(buffer: *mut u8, length: usize, _flags: u32) -> isize {
    for at in 0..length {
        // SAFETY: the caller gives `length` bytes to fill.
        unsafe { buffer.add(at).write(at as u8) };
    }
    length as isize
}
