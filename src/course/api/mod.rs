//! Reads a sheet's API, and writes the glue that depends on its types.

mod read;
mod types;
mod write;
