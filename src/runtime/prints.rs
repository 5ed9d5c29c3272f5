//! Printing macros that cost nothing once a call has printed its fill.
//!
//! A `dbg!` at every step can take far longer than the evaluation itself, and prints must never
//! change a verdict. Arguments are still evaluated; only their formatting is dropped.

use std::fmt::{self, Write as _};
use std::io::{self, Write as _};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::wire;

/// A call prints this many bytes more than are kept, so that the grader sees the cut.
const PAST_THE_CAP: usize = 8;

/// How many bytes the call may still print.
static LEFT: AtomicUsize = AtomicUsize::new(0);

/// Runs `call`, marking where its prints start and end.
pub(super) fn keep<T>(call: impl FnOnce() -> T) -> T {
    start_again();
    let result = call();
    LEFT.store(0, Relaxed);
    mark(wire::PRINTS_END);
    result
}

/// Forgets what the call has printed so far.
pub(super) fn start_again() {
    mark(wire::PRINTS_START);
    LEFT.store(wire::PRINTS_CAP + PAST_THE_CAP, Relaxed);
}

/// Writes one of `wire`'s marks after all that was printed. Errors are ignored, since prints must never
/// change a verdict.
fn mark(byte: u8) {
    let _ = io::stdout().flush();
    let _ = io::stderr().write_all(&[byte]);
}

/// Keeps the first `cap` bytes that are written to it.
struct Capped {
    bytes: Vec<u8>,
    cap: usize,
}

impl fmt::Write for Capped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fits = text.len().min(self.cap - self.bytes.len());
        self.bytes.extend(&text.as_bytes()[..fits]);
        // Never an error: a student's `Display` might unwrap it.
        Ok(())
    }
}

/// Prints as much of `text` as the call may still print.
pub fn print(text: fmt::Arguments<'_>, end: &str) {
    let left = LEFT.load(Relaxed);
    if left > 0 {
        let mut out = Capped { bytes: Vec::new(), cap: left };
        let _ = write!(out, "{text}{end}");
        LEFT.store(left - out.bytes.len(), Relaxed);
        let _ = io::stderr().write_all(&out.bytes);
    }
}

/// `print!`, capped.
#[macro_export]
macro_rules! capped_print {
    ($($text:tt)*) => { $crate::prints::print(::core::format_args!($($text)*), "") };
}

/// `println!`, capped.
#[macro_export]
macro_rules! capped_println {
    () => { $crate::capped_print!("\n") };
    ($($text:tt)*) => { $crate::prints::print(::core::format_args!($($text)*), "\n") };
}

/// `dbg!`, capped. As in the standard one, `match` keeps the temporaries of the value alive.
#[macro_export]
macro_rules! capped_dbg {
    () => { $crate::capped_println!("[{}:{}:{}]", file!(), line!(), column!()) };
    ($value:expr $(,)?) => {
        match $value {
            __tme_value => {
                $crate::capped_println!(
                    "[{}:{}:{}] {} = {:?}",
                    file!(), line!(), column!(), stringify!($value), &__tme_value
                );
                __tme_value
            }
        }
    };
    ($($value:expr),+ $(,)?) => { ($($crate::capped_dbg!($value)),+,) };
}
