//! Reads a sheet as a cargo package: its files, its manifest and its tests.

mod default_cases;
mod layers;
mod manifest;
mod misplaced;
mod prepare;
mod suite;
mod teacher;
mod translated;

pub use prepare::{Prepared, prepare};
pub use suite::FoundTest;
