//! A sheet made ready, and the one way from a submission's source to its report.

pub mod build;
mod cuts;
mod expectations;
mod grade;
mod lines;
mod own;
pub mod ready;
pub mod recorded;
mod suspects;

pub use ready::Reference;
pub use recorded::{HandoutGrader, HandoutKind, Kit};
