//! From a submission's source to its program, or to the reason why there is none.

use serde::{Deserialize, Serialize};

use super::compiler::{CHECK, Compiler};
use super::diagnostic::{self, Diagnostic};
use super::glue::Glue;
use super::rustc::Compiled;
use super::source::Source;
use crate::error::{Error, Result};
use crate::run::{Program, Role};

pub enum Built {
    Whole(Program),
    #[cfg(feature = "instructor")]
    Repaired(super::repair::Repaired),
    Refused(Refusal),
}

/// Why a source gives no program.
pub enum Refusal {
    Errors(Vec<Diagnostic>),
    /// It compiles, but has no `Solution` that implements the trait.
    NoSolution,
    /// An `extern` block names something that is not there.
    DoesNotLink,
    OverLimit,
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
}

impl Compiler {
    /// `may_repair` has no effect in a handout, where cargo has already stopped at any error.
    pub fn submission(&self, source: &Source, role: Role, may_repair: bool) -> Result<Built> {
        let mut glue = Glue::default();
        let errors = match self.fit_glue(source, &mut glue, role)? {
            Compiled::Done(program) => return Ok(Built::Whole(program)),
            Compiled::OverLimit => return Ok(Built::Refused(Refusal::OverLimit)),
            Compiled::Refused(errors) if !diagnostic::any_placed(&errors) => {
                return Ok(Built::Refused(Refusal::DoesNotLink));
            }
            Compiled::Refused(errors) => errors,
        };
        if may_repair {
            #[cfg(feature = "instructor")]
            if let Some(repaired) = self.repaired(source, glue, errors.clone(), role)? {
                return Ok(Built::Repaired(repaired));
            }
        }
        if !errors.iter().any(|error| error.touches_glue) {
            return Ok(Built::Refused(Refusal::Errors(errors)));
        }
        // Errors are shown from the student's own text.
        Ok(Built::Refused(match self.compile(source, &[CHECK, &[glue.edition]].concat(), role)? {
            Compiled::Done(_) => Refusal::NoSolution,
            Compiled::Refused(errors) => Refusal::Errors(errors),
            Compiled::OverLimit => Refusal::OverLimit,
        }))
    }

    /// Builds a solution that the course itself holds, so that a refusal is the author's fault.
    pub fn solution(&self, what: &str, text: String) -> Result<Program> {
        match self.submission(&Source::single("solution.rs", text), Role::Unconfined, false)? {
            Built::Whole(program) => Ok(program),
            Built::Refused(Refusal::Errors(errors)) => Compiled::Refused(errors).in_course(what),
            Built::Refused(Refusal::OverLimit) => Compiled::OverLimit.in_course(what),
            Built::Refused(Refusal::DoesNotLink) => Err(Error::new(format!("{what} does not link"))),
            _ => Err(Error::new(format!("{what} has no `Solution` that implements the sheet's trait"))),
        }
    }
}
