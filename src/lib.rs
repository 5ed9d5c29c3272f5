//! An autograder for programming-language lab sheets.
//!
//! The product is the `tme` command; this library is its entry points. `docs/architecture.md`
//! is the map of its modules.
#![deny(missing_docs)]
#![cfg_attr(not(feature = "instructor"), allow(dead_code, unused_imports))]

mod batch;
mod error;
mod files;
mod grader;
mod harness;
mod judge;
mod report;
mod run;
mod sheet;
mod term;

#[cfg(feature = "instructor")]
mod instructor;

pub use harness::{test_course, test_handout};
#[cfg(feature = "instructor")]
pub use instructor::cli::main as cli;
