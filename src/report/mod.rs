//! The report: one value, of which every output is a view.
//!
//! It holds no sentence of the tool's, no time, no absolute path and nothing of a hidden case. So it is the
//! same on every run, and any part of it may be shown. `results.json` is this value: keys may be added, with
//! a default, but never removed or renamed.

// The value.
mod defaults;
mod failure;
mod finding;
mod group;
pub mod intake;
mod lints;
mod problem;
mod question;
mod results;
mod submission;

// How it is made, and what is chosen from it.
mod assemble;
mod charging;
mod examples;
pub mod faults;
pub mod fields;
pub mod line_diff;
mod process_failure;
mod translate;
mod writer;

// Its views.
pub mod diff;
pub mod github;
#[cfg(feature = "instructor")]
pub mod graded;
pub mod junit;
pub mod layout;
pub mod table;
pub mod text;
pub mod wording;

pub use failure::*;
pub use finding::*;
pub use group::*;
pub use problem::*;
pub use question::*;
pub use results::*;
pub use submission::*;
