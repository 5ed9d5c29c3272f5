//! Grades one submission or a whole class, and keeps the results in a folder.

mod class;
mod contested;
mod course_stamp;
mod decisions;
mod grader;
mod ledger;
mod namesakes;
mod plan;
mod remarks;
mod rows;
mod same_course;
pub mod shell;
mod starter;
mod submission;

pub use class::{GradedClass, grade};
pub use decisions::check_against_results;
pub use plan::GradingPlan;
