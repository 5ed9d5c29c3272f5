//! GitHub Actions: annotations and a step summary. A student's text never becomes a command.

mod annotations;
mod summary;

pub use annotations::annotations;
pub use summary::publish_summary;
