//! Decides each case, outside the student's process. No wording lives here.

mod ask;
mod blame;
mod details;
pub mod diagnosis;
mod examiner;
mod mark;
mod order;
mod partners;
pub mod results;
mod shrink;
mod verdict;

pub use details::Details;
pub use examiner::Judge;
pub use mark::total;
pub use partners::Curriculum;
pub use results::{BlamedStep, Example, GroupResult, blamed_rules};
pub use verdict::Verdict;
