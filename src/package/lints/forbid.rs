//! Finds what a group forbids. Clippy resolves the paths, by its lists of what is disallowed.

use super::breach::{Sighting, Unjudged};
use super::clippy::{Clippy, crate_name};
use super::constructs::constructs;
use super::own_code::OwnCode;
use crate::package::teacher::TeacherCopy;
use crate::run::Role;
use crate::rust::Compiler;
use crate::rust::warning::Warning;
use crate::sheet::lint::Forbidden;

/// Clippy's lists. A path goes in all three, since only clippy can tell what it leads to.
const LISTS: [&str; 3] = ["methods", "types", "macros"];
/// These hold in some of the builds that run cases, so code could hide behind them.
const CFGS_OF_GRADING: [&str; 3] = ["test", "tme", "tme_infers"];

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
        for warning in self.warnings_of_every_build(code)? {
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

    /// Only the main crate must compile. No case can be passed by another build that does not.
    fn warnings_of_every_build(&self, code: &OwnCode) -> Result<Vec<Warning>, Unjudged> {
        let words = code.source.words();
        let mut cfgs = vec![None];
        cfgs.extend(CFGS_OF_GRADING.into_iter().filter(|cfg| words.contains(cfg)).map(Some));
        let mut warnings = Vec::new();
        for (rank, target) in code.targets.iter().enumerate() {
            for cfg in &cfgs {
                let must_compile = rank == 0 && cfg.is_none();
                match self.warnings(code, target, *cfg) {
                    Ok(more) => warnings.extend(more),
                    Err(Unjudged::DoesNotCompile(_)) if !must_compile => {}
                    Err(unjudged) => return Err(unjudged),
                }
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
