//! The folder of results, and the report in other people's formats.

mod added_rows;
mod adjust;
pub mod adjustments;
mod changes;
mod copies;
pub mod decided;
mod dropping;
pub mod findings;
pub mod gradebook;
pub mod grades;
pub mod gradescope;
mod html;
mod late;
mod lookup;
mod notices;
pub mod out;
mod page_path;
pub mod results_file;
mod rounding;
mod ruling;
mod shape;
pub mod shard;
mod side_file;
pub mod sources;
mod spreadsheet;
mod subjects;
mod worksheet;
