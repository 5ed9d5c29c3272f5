//! From a submission's source to its program, or to the reason why there is none.

use super::api::Form;
use super::compiler::Compiler;
use super::diagnostic::{self, Diagnostic};
use super::glue::{Entry, Glue};
use super::recipe::{Edition, Product, Recipe, SUBMISSION};
use super::repair::{Repaired, Repairs};
use super::rustc::Compiled;
use super::source::Source;
use crate::error::Result;
use crate::run::{Program, Role};

pub enum Built {
    Whole(Program),
    Repaired(Repaired),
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
    pub fn submission(&self, source: &Source, role: Role, repairs: Repairs) -> Result<Built> {
        let whole = self.with_calls(source);
        let mut glue = Glue::entering(Entry::Solution);
        let errors = match self.fit_glue(&whole, &mut glue, role)? {
            Compiled::Done(program) => return Ok(Built::Whole(program)),
            Compiled::OverLimit => return Ok(Built::Refused(Refusal::OverLimit)),
            Compiled::Refused(errors) => errors,
        };
        if !diagnostic::any_placed(&errors) {
            return Ok(Built::Refused(Refusal::DoesNotLink));
        }
        let edition = glue.edition;
        if let Some(repaired) = self.repaired(source, glue, errors.clone(), role, repairs)? {
            return Ok(Built::Repaired(repaired));
        }
        let refusal = self.refusal(source, edition, errors, role)?;
        Ok(Built::Refused(refusal))
    }

    /// What to tell a student whose `source` gave these `errors` once it was glued. The student never sees
    /// the glue, so if an error lies there, the source is compiled again by itself.
    fn refusal(
        &self,
        source: &Source,
        edition: Edition,
        errors: Vec<Diagnostic>,
        role: Role,
    ) -> Result<Refusal> {
        if !errors.iter().any(|error| error.touches_glue) {
            return Ok(Refusal::Errors(errors));
        }
        let recipe = Recipe { edition, ..Recipe::new(Product::Metadata, SUBMISSION) };
        let refusal = match self.compile(source, &recipe, role)? {
            Compiled::Done(_) => match &self.api.form {
                Form::Trait(api) => Refusal::NoSolution { trait_name: api.trait_name.clone() },
                Form::Plain(_) => Refusal::Errors(errors),
            },
            Compiled::Refused(own_errors) => Refusal::Errors(own_errors),
            Compiled::OverLimit => Refusal::OverLimit,
        };
        Ok(refusal)
    }
}
