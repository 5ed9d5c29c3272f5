//! Finds what is private among a sheet's public files, before a handout takes it to students.

mod all;
mod code;
mod copies;
mod links;
mod names;
mod starter;

pub use all::{leaks, refuse_leaks};
