//! What comes of repairing a submission.

use serde::{Deserialize, Serialize};

use crate::run::Program;
use crate::rust::Source;
use crate::rust::diagnostic::Diagnostic;

/// What could be built, and what it took.
pub struct Repaired {
    pub program: Program,
    /// The student's files, as they were built.
    pub source: Source,
    pub repairs: Vec<Repair>,
    /// rustc's errors about the student's own files.
    pub errors: Vec<Diagnostic>,
}

/// One thing that was done to a submission so that the rest of it builds.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Repair {
    pub file: String,
    pub line: u32,
    pub action: Action,
    /// The first line of rustc's error. It is empty when this repair only follows from another.
    pub message: String,
    /// The line before and after, when it was mended and not cut.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reading: Option<Reading>,
}

/// How a line was read.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub written: String,
    pub read: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    ArmCut,
    ArmsMissing,
    BranchCut,
    FunctionCut,
    ItemCut,
    TextRemoved,
    Spaces,
    Punctuation,
    Imported,
    TypeReplaced,
    Rewrapped,
    MethodMissing,
    MethodMisfit,
    /// A call or a conversion was cut from the glue of a sheet in ordinary Rust.
    NotAsInStarter,
    StatementCut,
    PrintRemoved,
    ValueMissing,
    /// rustc's suggestion was taken, or a missing sign was put in the only place where it fits.
    Mended,
}

/// What may be done to code that does not compile.
#[derive(Clone, Copy, PartialEq)]
pub enum Repairs {
    None,
    /// Where mending is the exercise, a function or an item with an error is cut whole, and nothing is mended.
    CutsOnly,
    /// Where what a program prints is graded, a broken `print!` or `println!` is cut like any other statement.
    AllButStdout,
    All,
}
