//! Starts a child under limits, where the platform has them.

#[cfg(not(target_os = "linux"))]
mod elsewhere;
#[cfg(target_os = "linux")]
mod linux;

#[cfg(not(target_os = "linux"))]
pub use elsewhere::{command, intercept};
#[cfg(target_os = "linux")]
pub use linux::{command, intercept};
