//! Reads a sheet's API, and writes the glue that depends on its types.

mod callee;
mod exports;
mod file;
mod imports;
mod names;
mod plain;
mod read;
mod site;
mod standard;
mod starter;
mod types;
mod with_trait;
mod write;
