//! `grades.csv`: a row for each submission, a column for each question.

use crate::report::Results;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Dialect {
    /// Commas and decimal dots
    Standard,
    /// For French Excel: a byte-order mark, semicolons and decimal commas
    French,
}

pub fn grades(_results: &Results, _dialect: Dialect) -> Vec<u8> {
    Vec::new()
}
