//! An autograder for programming-language lab sheets.
//!
//! The product is the `tme` command; this library is its entry points. `docs/architecture.md`
//! is the map of its modules.
#![deny(missing_docs)]
// A handout builds these same sources, and has no use for what only a live reference needs.
#![cfg_attr(feature = "handout", allow(dead_code, unused_imports))]

mod batch;
mod cache;
mod console;
#[cfg(not(feature = "handout"))]
mod draw;
mod error;
mod files;
mod grader;
mod harness;
mod judge;
mod language;
mod reference;
mod report;
mod run;
mod rust;
mod sheet;
mod term;

#[cfg(feature = "instructor")]
mod author;
#[cfg(feature = "instructor")]
mod cli;
#[cfg(feature = "instructor")]
mod export;
#[cfg(feature = "instructor")]
mod intake;

#[cfg(feature = "instructor")]
pub use cli::main as cli;
#[doc(hidden)]
pub use harness::lab;
#[cfg(not(feature = "handout"))]
pub use harness::test_course;
pub use harness::test_handout;
