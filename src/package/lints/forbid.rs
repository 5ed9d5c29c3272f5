//! Finds what a group forbids. Clippy resolves the paths, by its lists of what is disallowed.

use super::breach::{Sighting, Unjudged, nothing_unless_it_compiles};
use super::clippy::{Clippy, TEST, crate_name};
use super::constructs::constructs;
use super::own_code::OwnCode;
use crate::package::teacher::TeacherCopy;
use crate::run::Role;
use crate::rust::Compiler;
use crate::rust::warning::Warning;
use crate::sheet::lint::Forbidden;

/// Clippy's lists. A path goes in all three, since only clippy can tell what it leads to.
const LISTS: [&str; 3] = ["methods", "types", "macros"];

impl<'a> Clippy<'a> {
    /// It warns of `paths`, whatever the code allows, and of nothing else.
    pub fn forbidding(
        paths: &[&str],
        compiler: &'a Compiler,
        teacher: &'a TeacherCopy,
        role: Role,
    ) -> Clippy<'a> {
        let own_crate = crate_name(teacher.package.main_target(), compiler);
        let mut settings = String::new();
        let mut levels = vec!["--cap-lints=allow".to_owned()];
        for list in LISTS {
            settings += &format!("disallowed-{list} = [\n");
            for path in paths {
                let whole_path = from_outside(path, own_crate);
                settings += &format!("{{ path = \"{whole_path}\", reason = \"{path}\" }},\n");
            }
            settings += "]\n";
            levels.push(format!("--force-warn=clippy::disallowed_{list}"));
        }
        Clippy { compiler, teacher, role, settings, levels, rust_version: None }
    }

    /// `self` must forbid the paths among `forbidden`.
    pub(super) fn forbidden(
        &self,
        forbidden: &[Forbidden],
        code: &OwnCode,
    ) -> Result<Vec<Sighting>, Unjudged> {
        let mut sightings = Vec::new();
        for (file, text) in &code.texts {
            sightings.extend(constructs(file, text));
        }
        sightings.retain(|sighting| forbidden.iter().any(|entry| entry.name == sighting.name));
        if !forbidden.iter().any(Forbidden::is_path) {
            return Ok(sightings);
        }
        for warning in self.warnings_of_every_crate(code)? {
            // Each path is given as its own reason, which clippy repeats in a note.
            let Some(entry) = forbidden.iter().find(|entry| warning.has_note(&entry.name)) else { continue };
            if self.is_written_by_the_student(&warning, code)
                && let Some(sighting) = self.sighting(&warning, code)
            {
                sightings.push(Sighting { name: entry.name.clone(), ..sighting });
            }
        }
        Ok(sightings)
    }

    /// The main crate must compile. Another may not, and then passes no case.
    fn warnings_of_every_crate(&self, code: &OwnCode) -> Result<Vec<Warning>, Unjudged> {
        let mut warnings = Vec::new();
        for (rank, target) in code.targets.iter().enumerate() {
            let is_main = rank == 0;
            match self.warnings(code, target, &[]) {
                Ok(found) => {
                    warnings.extend(found);
                    warnings.extend(self.warnings_at_grading(code, target)?);
                }
                Err(Unjudged::DoesNotCompile(_)) if !is_main => {}
                Err(unjudged) => return Err(unjudged),
            }
            // A `cfg(test)` inside a function changes what the teacher's tests run.
            if code.has_word(TEST) {
                warnings.extend(nothing_unless_it_compiles(self.warnings(code, target, &[TEST]))?);
            }
        }
        Ok(warnings)
    }

    /// False for what a derive, a `for` or a macro of someone else's expands to.
    fn is_written_by_the_student(&self, warning: &Warning, code: &OwnCode) -> bool {
        let Some(span) = warning.main_span() else { return false };
        let is_in_own_macro = span.macro_definition().is_some_and(|definition| self.is_own(definition, code));
        self.is_own(span, code) && (span.macro_call().is_none() || is_in_own_macro)
    }
}

/// Clippy knows the student's crate by its name, and not as `crate`.
fn from_outside(path: &str, own_crate: &str) -> String {
    match path.strip_prefix("crate::") {
        Some(rest) => format!("{own_crate}::{rest}"),
        None => path.to_owned(),
    }
}
