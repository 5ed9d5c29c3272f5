//! How a process was ended.

use std::process::ExitStatus;

/// These have the same numbers on every Unix.
const SIGHUP: i32 = 1;
const SIGINT: i32 = 2;
const SIGQUIT: i32 = 3;
const SIGKILL: i32 = 9;
const SIGTERM: i32 = 15;

/// `SIGSEGV`.
pub const BAD_MEMORY_ACCESS: i32 = 11;
/// With this signal, `SIGSYS`, Linux ends a program that the sandbox refuses something.
pub const REFUSED_SYSTEM_CALL: i32 = 31;
pub const WINDOWS_STACK_OVERFLOW: i32 = 0xC000_00FD_u32 as i32;

/// The signal that ended a process.
#[cfg(unix)]
pub fn signal(status: ExitStatus) -> Option<i32> {
    use std::os::unix::process::ExitStatusExt;
    status.signal()
}

/// Windows has no signals. It ends a process with the code of an exception, which is negative.
#[cfg(not(unix))]
pub fn signal(status: ExitStatus) -> Option<i32> {
    status.code().filter(|code| *code < 0)
}

/// Whether a user or the system sent this signal. No fault of a program causes one of these.
pub fn comes_from_outside(signal: i32) -> bool {
    matches!(signal, SIGHUP | SIGINT | SIGQUIT | SIGKILL | SIGTERM)
}
