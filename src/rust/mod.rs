//! All reading, gluing, repairing and compiling of Rust source.

pub mod api;
mod compiler;
mod crates;
pub mod diagnostic;
mod generics;
mod glue;
#[cfg(not(feature = "handout"))]
mod helpers;
#[cfg(feature = "instructor")]
pub mod mutants;
pub mod needs;
pub mod notation;
mod outline;
mod own;
mod repair;
pub mod rustc;
#[cfg(feature = "instructor")]
pub mod shape;
mod source;
mod submission;
#[cfg(not(feature = "handout"))]
pub mod survey;
#[cfg(not(feature = "handout"))]
pub mod syntax;
mod tokens;

pub use compiler::Compiler;
pub use crates::outside_crates;
pub use repair::{Action, Repair, Repaired};
pub use source::{Source, beside};
pub use submission::{Built, Refusal};
