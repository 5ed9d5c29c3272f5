//! What comes of repairing a submission.

use serde::{Deserialize, Serialize};

use crate::run::Program;
use crate::rust::diagnostic::Diagnostic;

/// What could be built, and what it took.
pub struct Repaired {
    pub program: Program,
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
    /// The first line of rustc's error.
    pub message: String,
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
}
