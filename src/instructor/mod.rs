//! All that a student's `cargo test` does not need.

mod bless;
mod check;
pub mod cli;
mod derivation;
mod embedded;
mod export;
mod handout;
mod intake;
mod out;
mod scaffold;
mod shard;
