//! What `cargo lab try` says.
