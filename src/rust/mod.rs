//! All reading, gluing, repairing and compiling of Rust source.

pub mod api;
pub mod cargo;
pub mod compiler;
pub mod component;
mod crates;
pub mod diagnostic;
mod generics;
pub mod glue;
mod libraries;
mod linker;
pub mod modules;
pub mod needs;
pub mod notation;
pub mod outline;
mod own;
pub mod package;
pub mod pairing;
pub mod recipe;
mod repair;
pub mod rustc;
mod setting;
pub mod source;
mod submission;
pub mod tokens;
pub mod warning;

pub use compiler::Compiler;
pub use crates::outside_crates;
pub use repair::{Action, FORWARDER, Repair, Repaired, Repairs};
pub use source::Source;
pub use submission::{Built, Refusal};
