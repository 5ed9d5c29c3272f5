//! Reads a submission for a sheet that is a cargo package.
//!
//! Its code is sorted by the folders that may stand for `src/`. Each file is offered for a place in the package. The
//! folders of other assignments are left out, and one offer is taken for each place.

mod assemble;
mod choice;
mod code;
mod definitions;
mod doubts;
mod expected;
mod extent;
mod guesses;
mod kinship;
mod manifest;
mod offers;
mod paths;
mod read;
mod settle;
mod trees;

pub use choice::{AS, Choice, choices};
pub use expected::ExpectedPackage;
pub use extent::{are_files_of_one_package, is_one_submission, whole_package};
pub use read::{all_code, source};
