//! `tme_runtime`: what is linked into every student program and every reference.
//!
//! The grader compiles this crate with `rustc` on the machine that grades, so it uses `std`
//! alone. It only answers calls: it never sees an expected answer or a verdict.

#[path = "mod.rs"]
mod runtime;
#[path = "../term/mod.rs"]
pub mod term;

pub use runtime::*;

// A submission is compiled with these in place of the standard ones.
pub use {
    capped_dbg as dbg, capped_print as print, capped_print as eprint, capped_println as println,
    capped_println as eprintln,
};
