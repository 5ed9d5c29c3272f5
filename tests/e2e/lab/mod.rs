//! A handout as a student uses it. These build one, so they are slow: `.ci/run` runs them.

mod commands;
mod habits;
mod packages;
mod plain;
mod progress;
mod setup;

pub use setup::{Lab, course, files_under};
