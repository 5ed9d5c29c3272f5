//! Mends and compiles in turn, until the crate builds. The order in which repairs are tried is here.

use super::cuts::{self, Reach};
use super::draft::Draft;
use super::mends::{self, Mended};
use super::repaired::{Repaired, Repairs};
use super::wrapping::{self, Wrapping};
use super::{imports, text};
use crate::error::Result;
use crate::run::{Program, Role};
use crate::rust::api::{Form, TraitApi};
use crate::rust::diagnostic::Diagnostic;
use crate::rust::glue::Glue;
use crate::rust::rustc::Compiled;
use crate::rust::{Compiler, Source};

/// rustc reports errors phase by phase, and each round of repairs lets it reach the next.
const ROUNDS: usize = 16;
/// Only the first rounds try several mends, which takes many builds.
const TRYING_ROUNDS: usize = 3;
/// In the last rounds, whole functions are cut.
const COARSE_ROUNDS: usize = 3;
/// A larger file is no student's own writing.
const FILE_BYTES: usize = 256 * 1024;

/// What is kept from one round to the next.
struct Mender<'a> {
    draft: Draft,
    allowed: Repairs,
    /// `None` for a sheet in ordinary Rust.
    api: Option<&'a TraitApi>,
    /// `None` until the answer has to be wrapped anew.
    wrapping: Option<Wrapping>,
}

/// What came of one round of repairs.
enum Step {
    Edited,
    /// The draft was mended, and built to make sure of it.
    Built(Compiled<Program>),
    Stuck,
}

impl Compiler {
    /// `errors` kept the student's `source` from being built with `glue`.
    pub(in crate::rust) fn repaired(
        &self,
        source: &Source,
        mut glue: Glue,
        mut errors: Vec<Diagnostic>,
        role: Role,
        allowed: Repairs,
    ) -> Result<Option<Repaired>> {
        if allowed == Repairs::None || has_huge_file(source) {
            return Ok(None);
        }
        let draft = Draft::new(source, self.with_calls(source));
        let mut mender = Mender::new(draft, allowed, &self.api.form);
        for round in 0..ROUNDS {
            let has_syntax_error = keep_first_errors(&mut errors);
            for error in &errors {
                mender.draft.history.note_error(error);
            }
            let build = |draft: &Draft| self.glued(&draft.source, &glue, role);
            let compiled = match mender.repair(&errors, round, &build)? {
                Step::Stuck => break,
                Step::Built(compiled) => compiled,
                Step::Edited => {
                    mender.write_forwarder(&mut glue);
                    // Until the code parses, its edition is not known.
                    if has_syntax_error {
                        self.fit_glue(&mender.draft.source, &mut glue, role)?
                    } else {
                        self.glued(&mender.draft.source, &glue, role)?
                    }
                }
            };
            match compiled {
                Compiled::Done(program) => return Ok(Some(mender.draft.finish(program))),
                Compiled::Refused(next_errors) => errors = next_errors,
                Compiled::OverLimit => break,
            }
        }
        Ok(None)
    }
}

/// Keeps the errors that have a place. If some are of syntax, it keeps those alone, and tells so.
fn keep_first_errors(errors: &mut Vec<Diagnostic>) -> bool {
    errors.retain(|error| !error.places.is_empty());
    let has_syntax_error = errors.iter().any(Diagnostic::is_syntax);
    if has_syntax_error {
        errors.retain(Diagnostic::is_syntax);
    }
    has_syntax_error
}

fn has_huge_file(source: &Source) -> bool {
    source.files.iter().any(|(path, bytes)| path.ends_with(".rs") && bytes.len() > FILE_BYTES)
}

fn reach_in(round: usize) -> Reach {
    if round < ROUNDS - COARSE_ROUNDS { Reach::Smallest } else { Reach::Function }
}

impl<'a> Mender<'a> {
    fn new(draft: Draft, allowed: Repairs, form: &'a Form) -> Mender<'a> {
        let api = match form {
            Form::Trait(api) => Some(api),
            Form::Plain(_) => None,
        };
        Mender { draft, allowed, api, wrapping: None }
    }

    /// Makes the first kind of repair that applies.
    ///
    /// Later errors often follow from earlier ones, so a round makes repairs of one kind only.
    fn repair(&mut self, errors: &[Diagnostic], round: usize, build: mends::Build<'_>) -> Result<Step> {
        if self.allowed == Repairs::CutsOnly {
            return Ok(if cuts::whole(&mut self.draft, errors) { Step::Edited } else { Step::Stuck });
        }
        let are_syntax = errors.iter().any(Diagnostic::is_syntax);
        let has_tidied =
            if are_syntax { text::tidy(&mut self.draft, errors) } else { self.fit_to_trait(errors) };
        if has_tidied {
            return Ok(Step::Edited);
        }
        let reach = reach_in(round);
        let mut mended = None;
        if reach == Reach::Smallest {
            mended = mends::by_suggestions(&self.draft, errors, build)?;
        }
        if mended.is_none() && round < TRYING_ROUNDS {
            mended = mends::by_trying(&self.draft, errors, self.api, build)?;
        }
        if let Some(Mended { draft, compiled }) = mended {
            self.draft = draft;
            return Ok(Step::Built(compiled));
        }
        Ok(if self.cut(errors, reach) { Step::Edited } else { Step::Stuck })
    }

    /// Tells whether anything was cut.
    fn cut(&mut self, errors: &[Diagnostic], reach: Reach) -> bool {
        if errors.iter().any(Diagnostic::is_syntax) {
            return text::mend(&mut self.draft, errors)
                || cuts::syntax(&mut self.draft, errors, reach, self.allowed);
        }
        cuts::items(&mut self.draft, errors) || cuts::code(&mut self.draft, errors, reach, self.allowed)
    }

    /// The repairs that only a sheet with a trait has.
    fn fit_to_trait(&mut self, errors: &[Diagnostic]) -> bool {
        let Some(api) = self.api else { return false };
        imports::add(&mut self.draft, errors, api)
            || wrapping::mend(&mut self.wrapping, &mut self.draft, errors, api)
    }

    /// Any repair may cut a function, so the forwarder is written again after each.
    fn write_forwarder(&mut self, glue: &mut Glue) {
        if let Some(wrapping) = &self.wrapping
            && let Some(api) = self.api
        {
            wrapping.write_forwarder(&mut self.draft, glue, api);
        }
    }
}
