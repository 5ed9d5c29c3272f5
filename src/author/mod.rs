//! What the author of a course does with it: start it, check it, and make its handouts.

pub mod bless;
pub mod check;
pub mod derivation;
pub mod embedded;
pub mod handout;
pub mod mutants;
mod mutate;
pub mod scaffold;
mod spread;
mod translations;
mod vacant;
