//! Reads a Rust literal as a term, so that the two sides of an `assert_eq!` can be pasted into a case.
//!
//! What only changes how a value is held, such as `&`, `Box::new` or `.to_string()`, is read past.

mod cursor;
pub mod literals;
mod terms;

pub use terms::read;
