//! Makes a program out of a crate that does not compile, by cutting code out or wrapping it anew.
//!
//! It never writes logic: what is cut becomes `todo!()`. No edit adds or removes a line, so every
//! message keeps the student's own line.

mod brackets;
mod cuts;
mod draft;
mod imports;
mod text;
mod wrapping;

use super::diagnostic::Diagnostic;
use super::glue::Glue;
use super::rustc::Compiled;
use super::{Compiler, Repair, Source};
use crate::error::Result;
use crate::run::{Program, Role};
use cuts::Reach;
use draft::Draft;
use wrapping::Wrapping;

/// rustc reports errors phase by phase, and each round of repairs lets it reach the next.
const ROUNDS: usize = 12;
/// In the last rounds, whole functions are cut.
const COARSE_ROUNDS: usize = 3;
/// A larger file is no student's own writing.
const FILE_BYTES: usize = 256 << 10;

/// What could be built, and what it took.
pub struct Repaired {
    pub program: Program,
    pub repairs: Vec<Repair>,
    /// rustc's errors about the student's own files.
    pub errors: Vec<Diagnostic>,
}

impl Compiler {
    /// `errors` are those that kept `source` from being built with `glue`.
    pub fn repaired(
        &self,
        source: &Source,
        mut glue: Glue,
        mut errors: Vec<Diagnostic>,
        role: Role,
    ) -> Result<Option<Repaired>> {
        if source.files.iter().any(|(path, bytes)| path.ends_with(".rs") && bytes.len() > FILE_BYTES) {
            return Ok(None);
        }
        let (mut draft, mut wrapping) = (Draft::new(source), None::<Wrapping>);
        for round in 0..ROUNDS {
            errors.retain(|error| !error.places.is_empty());
            let reach = if round + COARSE_ROUNDS < ROUNDS { Reach::Smallest } else { Reach::Function };
            // Later errors often follow from earlier ones, so each round takes one kind.
            let (syntax, others): (Vec<_>, Vec<_>) = errors.into_iter().partition(Diagnostic::is_syntax);
            let mended = if syntax.is_empty() {
                imports::add(&mut draft, &others, &self.api)
                    || wrapping::mend(&mut wrapping, &mut draft, &others, &self.api)
                    || cuts::items(&mut draft, &others)
                    || cuts::code(&mut draft, &others, reach)
            } else {
                text::mend(&mut draft, &syntax) || cuts::syntax(&mut draft, &syntax, reach)
            };
            if !mended {
                break;
            }
            if let Some(wrapping) = &wrapping {
                wrapping.write(&mut draft, &mut glue, &self.api);
            }
            // Until the code parses, its edition is not known.
            let compiled = if syntax.is_empty() {
                self.glued(&draft.source, &glue, role)?
            } else {
                self.fit_glue(&draft.source, &mut glue, role)?
            };
            match compiled {
                Compiled::Done(program) => {
                    let (repairs, errors) = draft.finish();
                    return Ok(Some(Repaired { program, repairs, errors }));
                }
                Compiled::Refused(next) => errors = next,
                Compiled::OverLimit => break,
            }
        }
        Ok(None)
    }
}
