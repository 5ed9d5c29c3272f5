//! Printing macros that cost nothing once a call has printed its fill.
//!
//! A `dbg!` at every step can take far longer than the evaluation itself, and prints must never
//! change a verdict. Arguments are still evaluated; only their formatting is dropped.

use std::fmt::{self, Write as _};
use std::io::{self, Write as _};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::wire;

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
    // A little more than is kept, so that the grader sees the cut.
    LEFT.store(wire::PRINTS_CAP + 8, Relaxed);
}

fn mark(byte: u8) {
    let _ = io::stdout().flush();
    let _ = io::stderr().write_all(&[byte]);
}

struct Capped(Vec<u8>, usize);

impl fmt::Write for Capped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fits = text.len().min(self.1 - self.0.len());
        self.0.extend(&text.as_bytes()[..fits]);
        // Never an error: a student's `Display` might unwrap it.
        Ok(())
    }
}

/// Prints as much of `text` as the call may still print.
pub fn print(text: fmt::Arguments<'_>, end: &str) {
    let left = LEFT.load(Relaxed);
    if left > 0 {
        let mut out = Capped(Vec::new(), left);
        let _ = write!(out, "{text}{end}");
        LEFT.store(left - out.0.len(), Relaxed);
        let _ = io::stderr().write_all(&out.0);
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

/// `dbg!`, capped.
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
