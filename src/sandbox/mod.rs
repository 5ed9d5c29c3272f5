//! Keeps a submission's code, and the compiler that reads it, away from everything else.

#[cfg(not(target_os = "linux"))]
mod elsewhere;
#[cfg(target_os = "linux")]
mod files;
#[cfg(target_os = "linux")]
mod linux;
mod readable;
#[cfg(target_os = "linux")]
mod syscalls;

#[cfg(not(target_os = "linux"))]
pub use elsewhere::{enter, missing};
#[cfg(target_os = "linux")]
pub use linux::{enter, missing};
pub use readable::check_hidden;
