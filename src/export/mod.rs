//! The folder of results, and the report in other people's formats.

mod adjust;
pub mod adjustments;
mod copies;
mod dropping;
pub mod findings;
pub mod gradebook;
pub mod grades;
pub mod gradescope;
mod html;
mod lookup;
mod notices;
pub mod out;
mod page_path;
pub mod results_file;
mod rounding;
mod ruling;
mod shape;
pub mod shard;
pub mod sources;
mod spreadsheet;
mod worksheet;
