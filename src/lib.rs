//! An autograder for Rust exercises and lab sheets.
//!
//! The product is the `tme` command; this library is its entry points. `docs/architecture.md`
//! is the map of its modules.
#![deny(missing_docs)]

// The student's half, of which each handout has a copy.
mod cache;
mod console;
mod error;
mod files;
mod grader;
mod harness;
mod judge;
mod language;
mod package;
mod reference;
mod report;
mod run;
mod rust;
mod sheet;
mod stack;
mod term;

pub use harness::test_handout;
#[doc(hidden)]
pub use harness::{lab, lab_with_editor};

// The instructor's half.
#[cfg(feature = "instructor")]
mod author;
#[cfg(feature = "instructor")]
mod batch;
#[cfg(feature = "instructor")]
mod cli;
#[cfg(feature = "instructor")]
mod course;
#[cfg(feature = "instructor")]
mod draw;
#[cfg(feature = "instructor")]
mod export;
#[cfg(feature = "instructor")]
mod intake;
#[cfg(feature = "instructor")]
mod sandbox;

#[cfg(feature = "instructor")]
pub use {cli::main as cli, harness::course::test_course};
