//! All of the grader's `unsafe`, and what differs between platforms in watching a child.
#![allow(unsafe_code)]

mod child;
#[cfg(not(target_os = "linux"))]
mod elsewhere;
#[cfg(feature = "instructor")]
pub mod grading;
#[cfg(target_os = "linux")]
mod linux;
mod resources;
mod signals;

pub use child::OwnedChild;
#[cfg(target_os = "linux")]
pub use linux::restrain;
pub use resources::{Activity, Ceilings, GIB, MIB, USUAL_STACK, Usage};
pub use signals::{
    BAD_MEMORY_ACCESS, REFUSED_SYSTEM_CALL, WINDOWS_STACK_OVERFLOW, comes_from_outside, signal,
};
