//! Finds the lines of a submission that break a lint, and for which the student answers.

use super::breach::{Breach, Sighting, Unjudged};
use super::clippy::Clippy;
use super::format::Rustfmt;
use super::given::Outlines;
use super::own_code::{self, OwnCode};
use super::settings::LintSettings;
use crate::package::teacher::TeacherCopy;
use crate::run::Role;
use crate::rust::source::LINE_CHARS;
use crate::rust::source::Line;
use crate::rust::{Compiler, Source};
use crate::sheet::Lint;

pub struct Linter<'a> {
    pub compiler: &'a Compiler,
    pub teacher: &'a TeacherCopy,
    pub role: Role,
    /// The student's files among the teacher's, as they were handed in.
    pub written: &'a Source,
    /// The same, after any repair. Paths can only be resolved in code that compiles.
    pub built: &'a Source,
}

impl Linter<'_> {
    /// In the order of their files and lines.
    pub fn breaches(&self, lint: &Lint) -> Result<Vec<Breach>, Unjudged> {
        let was_repaired = self.written.files != self.built.files;
        let mut sightings = match lint {
            Lint::Clippy | Lint::Rustfmt if was_repaired => {
                return Err(Unjudged::DoesNotCompile(String::new()));
            }
            Lint::Rustfmt => self.rustfmt().sightings(self.written)?,
            Lint::Clippy | Lint::Forbid(_) => self.own_sightings(lint, self.built)?,
        };
        if was_repaired {
            sightings.extend(self.constructs_before_repairs(lint)?);
        }
        sightings.sort_by_key(|sighting| (sighting.file.clone(), sighting.line));
        let mut breaches = Vec::new();
        for sighting in sightings {
            let breach = self.breach(sighting);
            if !breaches.contains(&breach) {
                breaches.push(breach);
            }
        }
        Ok(breaches)
    }

    fn breach(&self, sighting: Sighting) -> Breach {
        let text = self.written.line(&sighting.file, sighting.line).unwrap_or_default();
        let text = text.trim_start_matches('\u{FEFF}').trim().chars().take(LINE_CHARS).collect();
        let line = Line { file: sighting.file, number: sighting.line, text };
        Breach { line, name: sighting.name, message: sighting.message }
    }

    /// The sightings that the starter does not have. Each one in the starter excuses one in the student's code.
    fn own_sightings(&self, lint: &Lint, source: &Source) -> Result<Vec<Sighting>, Unjudged> {
        let code = OwnCode::of(source, self.teacher);
        let starter = OwnCode::of(&own_code::starter(self.teacher), self.teacher);
        let outlines = Outlines::of(&code, self.teacher);
        let starters_outlines = Outlines::of(&starter, self.teacher);

        let mut sightings = self.sightings(lint, &code)?;
        sightings.retain(|sighting| !outlines.is_in_given_code(sighting, &starters_outlines));
        if sightings.is_empty() {
            return Ok(sightings);
        }
        let given = match self.sightings(lint, &starter) {
            Err(Unjudged::DoesNotCompile(_)) => self.sightings(&constructs_of(lint), &starter)?,
            other => other?,
        };
        for trace in given.iter().filter_map(|sighting| starters_outlines.trace(sighting, lint)) {
            let is_same = |own: &Sighting| outlines.trace(own, lint).as_ref() == Some(&trace);
            if let Some(index) = sightings.iter().position(is_same) {
                sightings.remove(index);
            }
        }
        Ok(sightings)
    }

    /// Breaking a function does not hide its loop. Stray prose that says "while" has no block, and is no loop.
    fn constructs_before_repairs(&self, lint: &Lint) -> Result<Vec<Sighting>, Unjudged> {
        let code = OwnCode::of(self.written, self.teacher);
        let mut sightings = self.own_sightings(&constructs_of(lint), self.written)?;
        sightings.retain(|sighting| has_a_block(sighting, &code));
        Ok(sightings)
    }

    /// A file may be in several crates, and a macro may be called twice. Each place is given once.
    fn sightings(&self, lint: &Lint, code: &OwnCode) -> Result<Vec<Sighting>, Unjudged> {
        let all = match lint {
            Lint::Forbid(forbidden) => {
                let paths = forbidden.iter().filter(|entry| entry.is_path());
                let paths: Vec<&str> = paths.map(|entry| entry.name.as_str()).collect();
                let clippy = Clippy::forbidding(&paths, self.compiler, self.teacher, self.role);
                clippy.forbidden(forbidden, code)?
            }
            Lint::Clippy | Lint::Rustfmt => self.warnings(code)?,
        };
        let mut sightings = Vec::new();
        for sighting in all {
            if !sightings.contains(&sighting) {
                sightings.push(sighting);
            }
        }
        Ok(sightings)
    }

    /// Those of `cargo clippy`, which also gives rustc's own.
    fn warnings(&self, code: &OwnCode) -> Result<Vec<Sighting>, Unjudged> {
        let settings = LintSettings::of(self.teacher);
        let mut levels = settings.levels;
        // A lint that is denied must not look like an error of compilation.
        levels.push("--cap-lints=warn".to_owned());
        let clippy = Clippy {
            compiler: self.compiler,
            teacher: self.teacher,
            role: self.role,
            settings: settings.clippy,
            levels,
            rust_version: settings.rust_version,
        };
        let mut sightings = Vec::new();
        for target in &code.targets {
            let mut warnings = clippy.warnings(code, target, &[])?;
            warnings.extend(clippy.warnings_at_grading(code, target)?);
            sightings.extend(warnings.iter().filter_map(|warning| clippy.sighting(warning, code)));
        }
        Ok(sightings)
    }

    fn rustfmt(&self) -> Rustfmt<'_> {
        let settings = LintSettings::of(self.teacher).rustfmt;
        Rustfmt { compiler: self.compiler, teacher: self.teacher, role: self.role, settings }
    }
}

fn has_a_block(sighting: &Sighting, code: &OwnCode) -> bool {
    let text = &code.texts[&sighting.file];
    let after_its_head = &text[sighting.bytes.end..];
    after_its_head.trim_start().starts_with('{')
}

/// The part of `lint` that can be seen in code that does not compile: `unsafe` and loops.
fn constructs_of(lint: &Lint) -> Lint {
    let Lint::Forbid(forbidden) = lint else { return Lint::Forbid(Vec::new()) };
    Lint::Forbid(forbidden.iter().filter(|entry| !entry.is_path()).cloned().collect())
}
