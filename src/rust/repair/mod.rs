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

use serde::{Deserialize, Serialize};

use super::api::Form;
use super::diagnostic::Diagnostic;
use super::glue::Glue;
use super::rustc::Compiled;
use super::{Compiler, Source};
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

impl Compiler {
    /// `whole` is the student's `source` with the modules that call it. `errors` kept it from being built with `glue`.
    pub(super) fn repaired(
        &self,
        source: &Source,
        whole: Source,
        mut glue: Glue,
        mut errors: Vec<Diagnostic>,
        role: Role,
    ) -> Result<Option<Repaired>> {
        if source.files.iter().any(|(path, bytes)| path.ends_with(".rs") && bytes.len() > FILE_BYTES) {
            return Ok(None);
        }
        let (mut draft, mut wrapping) = (Draft::new(source, whole), None::<Wrapping>);
        let api = if let Form::Trait(api) = &self.api.form { Some(api) } else { None };
        for round in 0..ROUNDS {
            errors.retain(|error| !error.places.is_empty());
            let reach = if round + COARSE_ROUNDS < ROUNDS { Reach::Smallest } else { Reach::Function };
            // Later errors often follow from earlier ones, so each round takes one kind.
            let (syntax, others): (Vec<_>, Vec<_>) = errors.into_iter().partition(Diagnostic::is_syntax);
            let mended = if syntax.is_empty() {
                api.is_some_and(|api| {
                    imports::add(&mut draft, &others, api)
                        || wrapping::mend(&mut wrapping, &mut draft, &others, api)
                }) || cuts::items(&mut draft, &others)
                    || cuts::code(&mut draft, &others, reach)
            } else {
                text::mend(&mut draft, &syntax) || cuts::syntax(&mut draft, &syntax, reach)
            };
            if !mended {
                break;
            }
            if let (Some(wrapping), Some(api)) = (&wrapping, api) {
                wrapping.write(&mut draft, &mut glue, api);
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
