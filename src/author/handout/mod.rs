//! Makes the student's cargo project. From `reference/` it takes answers, never code.

mod contents;
mod folder;

pub use folder::{REPLACED, language, write};
