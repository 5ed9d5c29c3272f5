//! Finds the submissions in what the instructor names, and reads each into a crate in memory.
//!
//! Nothing is written or extracted, and no link inside a submission is followed.

mod archive;
mod attempts;
mod candidates;
mod choose;
mod class;
mod contents;
mod crates;
mod find;
mod format;
mod git;
mod gradescope;
mod html;
mod limits;
mod listing;
mod modules;
mod names;
mod package;
mod platform;
mod sequential;
mod sheet;
mod students;
mod submission;
mod text;
mod tree;
mod unpack;
mod unread;
mod zipped;

pub use class::Extent;
pub use find::{IntakeRequest, find, numbered};
pub use git::deadline::Deadline;
pub use package::{AS, ExpectedPackage};
pub use sheet::require_sheet;
pub use submission::{KeptCode, Reading, Submission};
pub use unpack::unpack;
