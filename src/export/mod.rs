//! The folder of results, and the report in other people's formats.

pub mod adjust;
pub mod adjustments;
mod copies;
pub mod gradebook;
pub mod grades;
pub mod gradescope;
pub mod html;
pub mod out;
mod page_path;
pub mod results_file;
mod rounding;
mod shape;
pub mod shard;
pub mod sources;
mod worksheet;
