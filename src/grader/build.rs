//! What came of building a submission, in the report's terms.

use super::ready::{Grader, Reference};
use crate::error::Result;
use crate::report::Problem;
use crate::report::intake::Cause;
use crate::run::Program;
use crate::rust::{self, Built, Refusal, Source, diagnostic};

pub enum Build {
    Whole(Program),
    Repaired {
        program: Program,
        problem: Problem,
        /// The outside crates that it tried to use.
        crates: Vec<String>,
    },
    Refused(Problem),
}

impl Build {
    pub fn program(&self) -> Option<&Program> {
        match self {
            Build::Whole(program) | Build::Repaired { program, .. } => Some(program),
            Build::Refused(_) => None,
        }
    }

    /// What kept all or part of the code from being built.
    pub fn problem(&self) -> Option<&Problem> {
        match self {
            Build::Whole(_) => None,
            Build::Repaired { problem, .. } | Build::Refused(problem) => Some(problem),
        }
    }
}

impl<R: Reference> Grader<R> {
    pub fn build(&self, source: &Source) -> Result<Build> {
        Ok(match self.compiler.submission(source, self.role, self.sheet.partial_build)? {
            Built::Whole(program) => Build::Whole(program),
            Built::Repaired(rust::Repaired { program, repairs, errors }) => Build::Repaired {
                program,
                problem: Problem::PartlyBuilt {
                    errors: diagnostic::rendered(&errors),
                    repairs,
                    penalty: self.sheet.build_penalty,
                },
                crates: rust::outside_crates(source, &errors),
            },
            Built::Refused(refusal) => Build::Refused(problem(source, refusal)),
        })
    }
}

fn problem(source: &Source, refusal: Refusal) -> Problem {
    match refusal {
        Refusal::Errors(errors) => {
            let crates = rust::outside_crates(source, &errors);
            if !crates.is_empty() {
                return Problem::Intake(Cause::OutsideCrates { crates });
            }
            let first = errors.iter().find_map(|error| error.places.first());
            let at = first.map(|place| (place.file.clone(), place.line));
            Problem::DoesNotCompile { errors: diagnostic::rendered(&errors), at }
        }
        Refusal::NoSolution { trait_name } => Problem::NoSolution { trait_name },
        Refusal::DoesNotLink => Problem::DoesNotLink,
        Refusal::OverLimit => Problem::CompilerLimit,
    }
}
