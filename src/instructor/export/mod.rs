//! The report in other people's formats.

pub mod gradescope;
