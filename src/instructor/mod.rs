//! All that a student's `cargo test` does not need.

mod batch;
mod bless;
mod check;
pub mod cli;
mod derivation;
mod intake;

/// The course and the sources that the binary carries, by their path in the package.
const EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));
