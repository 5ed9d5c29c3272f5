//! What `cargo lab` says after each save.
