//! What the author of a course does with it: start it, check it, make its handouts, and grade a class.

pub mod bless;
pub mod check;
mod derivation;
pub mod embedded;
pub mod eval;
pub mod grading;
pub mod handout;
mod layout;
pub mod mutants;
mod mutate;
pub mod scaffold;
mod secrets;
mod toml_string;
pub mod user_cache;
mod vacant;
