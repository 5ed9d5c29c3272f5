//! `cargo test` and `cargo lab`. The cases run first, exactly as in `tme grade`; a test only reads its
//! verdict from the report.

mod case_test;
mod command_line;
#[cfg(feature = "instructor")]
pub mod course;
mod finished;
mod handout;
mod lab;
mod lab_screen;
mod libtest;
mod next_thing;
mod own;
pub mod project;
mod saves;
mod screen;
mod selection;
mod source;
mod start;

pub use handout::test_handout;
pub use lab::{lab, lab_with_editor};
