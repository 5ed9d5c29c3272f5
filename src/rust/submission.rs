//! From a submission's source to its program, or to the reason why there is none.

use super::compiler::{CHECK, Compiler};
use super::diagnostic::{self, Diagnostic};
use super::glue;
use super::rustc::Compiled;
use super::source::Source;
use crate::error::{Error, Result};
use crate::run::{Program, Role};

pub enum Built {
    Whole(Program),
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

impl Compiler {
    pub fn submission(&self, source: &Source, role: Role) -> Result<Built> {
        let errors = match self.glued(source, role)? {
            Compiled::Done(program) => return Ok(Built::Whole(program)),
            Compiled::OverLimit => return Ok(Built::Refused(Refusal::OverLimit)),
            Compiled::Refused(errors) => errors,
        };
        Ok(Built::Refused(if !diagnostic::any_placed(&errors) {
            Refusal::DoesNotLink
        } else if errors.iter().any(|error| glue::is_touched(source, error)) {
            // Errors are shown from the student's own text.
            match self.compile(source, CHECK, role)? {
                Compiled::Done(_) => Refusal::NoSolution,
                Compiled::Refused(errors) => Refusal::Errors(errors),
                Compiled::OverLimit => Refusal::OverLimit,
            }
        } else {
            Refusal::Errors(errors)
        }))
    }

    /// Builds a solution that the course itself holds, so that a refusal is the author's fault.
    pub fn solution(&self, what: &str, text: String) -> Result<Program> {
        match self.submission(&Source::single("solution.rs", text), Role::Unconfined)? {
            Built::Whole(program) => Ok(program),
            Built::Refused(Refusal::Errors(errors)) => Compiled::Refused(errors).in_course(what),
            Built::Refused(Refusal::OverLimit) => Compiled::OverLimit.in_course(what),
            Built::Refused(Refusal::DoesNotLink) => Err(Error::new(format!("{what} does not link"))),
            Built::Refused(Refusal::NoSolution) => {
                Err(Error::new(format!("{what} has no `Solution` that implements the sheet's trait")))
            }
        }
    }
}
