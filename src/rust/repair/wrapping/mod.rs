//! Grades right code in the wrong wrapping.
//!
//! The student's `impl` of the sheet's trait becomes an ordinary one, in which `pub`, helpers and any
//! signature are allowed. A new `impl` of the trait forwards each method that is there and fits.

mod forwarder;
pub mod heads;
mod holder;
mod pasted;
mod rewrap;

pub use forwarder::{FORWARDER, Wrapping};
pub use rewrap::mend;
