//! Reads a sheet's API, and writes the glue that depends on its types.

mod asked;
mod callee;
mod choice;
mod exports;
mod file;
pub(super) mod imports;
mod modules;
mod names;
mod offers;
mod out_of_reach;
mod plain;
mod read;
mod site;
mod standard;
mod starter;
mod types;
mod with_trait;
mod write;

pub use starter::is_usual_program;
