//! Finds what is private among a sheet's public files, before a handout takes it to students.

mod all;
mod code;
mod copies;
mod links;
mod marks;
mod names;
mod other_sheets;
mod quoted;
mod starter;

pub use all::{leaks, refuse, refuse_leaks};
pub use marks::{solved_starters, solved_translations};
