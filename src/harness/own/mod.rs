//! A student's own `#[test]`s and cases. They earn nothing, and never hide the sheet's report.

mod all;
mod cases;
mod rust_tests;
mod test;

pub use all::OwnTests;
