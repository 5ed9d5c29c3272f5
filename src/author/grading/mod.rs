//! Grades one submission or a whole class, and keeps the results in a folder.

mod class;
mod decisions;
mod grader;
mod plan;
mod rows;
mod submission;

pub use class::{GradedClass, grade};
pub use decisions::check_against_results;
pub use plan::GradingPlan;
