//! Asks a case that is one of a group's `lints`, or its `forbid`, and gives a verdict on it.

use super::process_case::{Observation, ProcessJudge};
use super::verdict::Verdict;
use crate::error::Result;
use crate::package::lints::{Breach, Unjudged};
use crate::run::Stop;
use crate::rust::component::Silence;
use crate::rust::diagnostic;
use crate::rust::rustc::Compiled;
use crate::sheet::Lint;

/// How many lines of the student's are shown for one lint.
const BREACHES_SHOWN: usize = 10;

impl ProcessJudge<'_> {
    pub fn lint(&mut self, lint: &Lint) -> Result<Observation> {
        if let Some(errors) = self.errors_of_program(lint)? {
            return Ok(Observation::of(Verdict::NotLinted { errors }));
        }
        let linter = self.package.linter();
        let is_handout = linter.teacher.hidden.is_none();
        let verdict = match linter.breaches(lint) {
            Ok(breaches) => return Ok(observe(lint, breaches)),
            Err(Unjudged::Fault(error)) => return Err(error),
            Err(Unjudged::DoesNotCompile(errors)) => Verdict::NotLinted { errors },
            Err(Unjudged::Silence(Silence::OverLimit)) => {
                // Like a build that ran into a limit, this is not kept.
                self.incidents.crash = true;
                Verdict::Stopped(Stop::TimeLimit)
            }
            Err(Unjudged::Silence(Silence::Missing(component))) if is_handout => {
                Verdict::MissingComponent { component: component.name().to_owned() }
            }
            Err(Unjudged::Silence(Silence::Missing(component))) => return Err(component.missing()),
        };
        Ok(Observation::of(verdict))
    }

    /// Only the library is known to compile, and rustfmt would not notice a program beside it that does not.
    fn errors_of_program(&mut self, lint: &Lint) -> Result<Option<String>> {
        let package = &self.package.linter().teacher.package;
        let has_both = !package.is_one_file() && package.library().is_some() && package.program.is_some();
        if !has_both || !matches!(lint, Lint::Rustfmt) {
            return Ok(None);
        }
        let program = self.package.program()?;
        match program.as_ref() {
            Compiled::Done(_) => Ok(None),
            Compiled::Refused(errors) => Ok(Some(diagnostic::rendered(errors))),
            // The program is not known to compile, but there is no error to quote.
            Compiled::OverLimit => Ok(Some(String::new())),
        }
    }
}

fn observe(lint: &Lint, mut breaches: Vec<Breach>) -> Observation {
    if breaches.is_empty() {
        return Observation::default();
    }
    let more = breaches.len().saturating_sub(BREACHES_SHOWN);
    breaches.truncate(BREACHES_SHOWN);
    let mut lines: Vec<_> = breaches.iter().map(|breach| breach.line.clone()).collect();
    lines.dedup();
    let verdict = match lint {
        Lint::Clippy | Lint::Rustfmt => Verdict::BreaksLint { breaches, more },
        Lint::Forbid(_) => Verdict::Forbidden { breaches, more },
    };
    Observation { lines, ..Observation::of(verdict) }
}
