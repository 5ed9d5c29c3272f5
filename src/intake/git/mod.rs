//! Reads a git clone as it was at a deadline.
//!
//! A clone is not trusted. Only its `HEAD`, its branches, its objects and its list of shallow commits are read, so
//! its config, attributes, hooks, grafts and replace refs have no effect. Git is never run.

pub mod deadline;
mod files;
pub mod folder;
mod head;
mod history;
pub mod objects;
pub mod rewind;
