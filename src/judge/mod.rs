//! Decides each case, outside the student's process. No wording lives here.

mod ask;
mod blame;
mod details;
pub mod diagnosis;
mod examiner;
mod leaks;
mod lint;
pub mod mark;
mod order;
mod partners;
pub mod process_case;
pub mod results;
pub mod run;
mod series;
mod shrink;
mod steps;
mod test;
mod unread;
mod verdict;

pub use details::Details;
pub use examiner::Judge;
pub use mark::total;
pub use partners::Curriculum;
pub use process_case::ProcessJudge;
pub use results::{BlamedStep, Disagreement, Example, GroupResult, blamed_rules};
pub use verdict::{Sides, Verdict};
