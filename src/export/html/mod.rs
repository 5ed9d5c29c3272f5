//! The report as web pages that need no server and no network.
//!
//! Rust decides what a page says, and `assets/` how it looks. Text reaches a page only through
//! the templates, which escape it.

mod attention;
mod base64;
mod class;
mod costs;
mod distribution;
mod findings;
mod heat;
mod links;
mod rates;
mod repair_cost;
mod shade;
mod student;
mod templates;

pub use attention::Reminders;
pub use class::class;
pub use student::student;
