//! A sheet as data: its questions, groups and cases. Nothing here runs any code.

// What a sheet holds.
pub mod case;
mod compare;
mod data;
mod limits;
pub mod lint;
pub mod paths;
mod points;
mod question;
mod slug;
pub mod translation;

// Its calls and answers, and their types.
pub mod misreading;
mod names;
mod notation;
mod parts;
mod printed;
mod rust_style;
pub mod signature;
pub mod smaller;
pub mod value;

// How it is read from its files.
mod case_file;
mod case_reader;
mod compare_entry;
pub mod document;
pub mod encoding;
mod group_reader;
mod load;
mod manifest;
mod material;
mod own_cases;
mod run_reader;
pub mod tests_named;

pub use case::{Case, CaseKind, Invocation, Judgement, Origin, Run, Test, TestCopy};
pub use compare::Compare;
pub use data::{Mistake, Sheet};
pub use limits::Budget;
pub use lint::Lint;
pub use manifest::Manifest;
pub use material::Material;
pub use names::most_common;
pub use notation::Readers;
pub use points::Points;
pub use printed::{DIVERGES, PANICS, function, is_error, loosely, spelled};
pub use question::{Drawn, Group, Question};
pub use slug::slug;
pub use tests_named::Suite;
pub use value::Style;
