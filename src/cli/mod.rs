//! The command line. A command's file parses, calls the library and prints.

mod check;
mod commands;
mod course;
mod eval;
mod format;
mod grade;
mod gradebook;
mod handout;
mod init;
mod list;
mod merge;
mod new;
mod output;

pub use commands::main;
