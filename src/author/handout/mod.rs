//! Makes the student's cargo project. From `reference/` it takes answers, never code.

mod calls;
mod contents;
mod folder;
mod listing;
mod manifest;
mod offline;
mod package;
mod readme;
mod runner;
mod settings;
mod update;

pub use folder::{HandoutOptions, language, write};
pub use update::REPLACED;
