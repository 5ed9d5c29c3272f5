//! Reads a student's own code with clippy and rustfmt, and finds in it what a group forbids.

mod attributes;
mod breach;
pub mod clippy;
mod constructs;
mod forbid;
mod format;
mod given;
mod items;
mod linter;
pub mod own_code;
pub mod settings;

pub use breach::{Breach, Unjudged};
pub use linter::Linter;
