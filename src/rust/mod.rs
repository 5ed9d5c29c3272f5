//! All reading, gluing, repairing and compiling of Rust source.

#[cfg(feature = "instructor")]
mod api;
mod compiler;
mod crates;
pub mod diagnostic;
pub mod glue;
#[cfg(feature = "instructor")]
pub mod needs;
#[cfg(feature = "instructor")]
mod outline;
#[cfg(feature = "instructor")]
mod repair;
pub mod rustc;
mod source;
mod submission;
#[cfg(feature = "instructor")]
pub mod survey;
mod tokens;

pub use compiler::Compiler;
pub use crates::outside_crates;
#[cfg(feature = "instructor")]
pub use repair::Repaired;
pub use source::Source;
pub use submission::{Action, Built, Refusal, Repair};
