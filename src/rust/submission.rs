//! From a submission's source to its program, or to the reason why there is none.

use super::api::Form;
use super::compiler::{CHECK, Compiler};
use super::diagnostic::{self, Diagnostic};
use super::glue::{Entry, Glue};
use super::rustc::Compiled;
use super::source::Source;
use crate::error::Result;
use crate::run::{Program, Role};

pub enum Built {
    Whole(Program),
    Repaired(super::repair::Repaired),
    Refused(Refusal),
}

/// Why a source gives no program.
pub enum Refusal {
    Errors(Vec<Diagnostic>),
    /// It compiles, but has no `Solution` that implements the trait.
    NoSolution {
        trait_name: String,
    },
    /// An `extern` block names something that is not there.
    DoesNotLink,
    OverLimit,
}

impl Compiler {
    pub fn submission(&self, source: &Source, role: Role, may_repair: bool) -> Result<Built> {
        let (whole, mut glue) = (self.with_calls(source), Glue::entering(Entry::Solution));
        let errors = match self.fit_glue(&whole, &mut glue, role)? {
            Compiled::Done(program) => return Ok(Built::Whole(program)),
            Compiled::OverLimit => return Ok(Built::Refused(Refusal::OverLimit)),
            Compiled::Refused(errors) if !diagnostic::any_placed(&errors) => {
                return Ok(Built::Refused(Refusal::DoesNotLink));
            }
            Compiled::Refused(errors) => errors,
        };
        let edition = glue.edition;
        if may_repair && let Some(repaired) = self.repaired(source, whole, glue, errors.clone(), role)? {
            return Ok(Built::Repaired(repaired));
        }
        if !errors.iter().any(|error| error.touches_glue) {
            return Ok(Built::Refused(Refusal::Errors(errors)));
        }
        // Errors are shown from the student's own text.
        Ok(Built::Refused(match self.compile(source, &[CHECK, &[edition]].concat(), role)? {
            Compiled::Done(_) => match &self.api.form {
                Form::Trait(api) => Refusal::NoSolution { trait_name: api.trait_name.clone() },
                Form::Plain(_) => Refusal::Errors(errors),
            },
            Compiled::Refused(errors) => Refusal::Errors(errors),
            Compiled::OverLimit => Refusal::OverLimit,
        }))
    }
}
