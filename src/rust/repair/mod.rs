//! Makes a program out of a crate that does not compile, by mending slips, cutting code out or wrapping it anew.
//!
//! It never writes logic: what is cut becomes `todo!()`. No edit adds or removes a line, so every
//! message keeps the student's own line.

mod brackets;
mod conflicts;
mod cuts;
mod draft;
mod edit;
mod history;
mod imports;
mod layout;
mod mends;
mod repaired;
mod rounds;
mod signs;
mod suggestions;
mod text;
mod wrapping;

pub use repaired::{Action, Repair, Repaired, Repairs};
pub use wrapping::FORWARDER;
