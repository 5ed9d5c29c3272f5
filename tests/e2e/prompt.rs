//! All that a statement shows can be given to `cargo lab try`.
