//! A student's own `#[test]`s and cases. They earn nothing, and never hide the sheet's report.

mod all;
mod cargo;
mod cases;
mod package_tests;
mod rust_tests;
mod test;

pub use all::OwnTests;
