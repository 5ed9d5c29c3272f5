//! Every sentence that a student reads, in each language.

pub mod blame;
mod decisions;
pub mod failure;
pub mod finding;
#[cfg(feature = "instructor")]
pub mod grading;
pub mod intake;
pub mod lab;
mod lints;
mod marks;
pub mod problem;
pub mod process;
mod progress;
pub mod prompt;
pub mod screen;
mod spelling;

pub use decisions::{decisions, dropped};
pub use failure::diagnosis;
pub use marks::*;
pub use problem::{problem, repairs, status};
pub use progress::*;
pub use spelling::*;
