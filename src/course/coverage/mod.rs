//! Finds the code of the solution that no case reaches, by running a copy that has a probe in each branch.

mod branches;
mod measure;
mod probed;

pub use branches::{Branch, BranchKind};
pub use measure::Coverage;
