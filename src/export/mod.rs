//! The report in other people's formats.

pub mod grades;
pub mod gradescope;
pub mod html;
pub mod moodle;
pub mod out;
pub mod shard;
