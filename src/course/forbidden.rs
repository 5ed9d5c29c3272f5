//! Checks that each path of a `forbid` leads somewhere. One that does not would forbid nothing, in silence.

use super::live::CourseGrader;
use crate::error::{Error, Result, suggest};
use crate::package::lints::Unjudged;
use crate::package::lints::clippy::{Clippy, is_about_settings};
use crate::package::lints::own_code::OwnCode;
use crate::run::Role;
use crate::rust::Source;
use crate::rust::component::Silence;
use crate::rust::recipe::{Product, Recipe};
use crate::rust::rustc::Compiled;
use crate::sheet::lint::{Forbidden, LOOPS, UNSAFE};
use crate::sheet::{Lint, Material};

const STANDARD_CRATES: [&str; 3] = ["std", "core", "alloc"];
/// The types that clippy knows by a plain name, apart from `slice` and `array`.
const PRIMITIVES: [&str; 17] = [
    "bool", "char", "str", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];
/// What rustc says of a method that a type lacks.
const NO_SUCH_METHOD: &str = "E0599";

const NOT_AN_ITEM: &str = "clippy finds no function, type, trait or macro there. \
    A module cannot be forbidden whole, and a method has the path of the type or the trait that defines it, \
    as in `slice::sort` or `std::iter::Iterator::sum`";

impl CourseGrader {
    pub(super) fn require_known_paths(&self, material: &Material) -> Result<()> {
        let mut in_crates = Vec::new();
        for lint in self.sheet.cases().filter_map(|case| case.lint()) {
            let Lint::Forbid(forbidden) = lint else { continue };
            for entry in forbidden.iter().filter(|entry| entry.is_path()) {
                match entry.name.split_once("::") {
                    Some((first, _)) if self.crates().contains(&first) => in_crates.push(entry),
                    Some((first, method)) => self.require_method(entry, first, method)?,
                    None if PRIMITIVES.contains(&entry.name.as_str()) => {}
                    None => return Err(unknown(entry, &lone_name_advice(&entry.name))),
                }
            }
        }
        if in_crates.is_empty() { Ok(()) } else { self.require_resolved(&in_crates, material) }
    }

    /// The crates that a path may start with.
    fn crates(&self) -> Vec<&str> {
        let package = &self.teacher.package;
        let mut crates = STANDARD_CRATES.to_vec();
        crates.extend(["crate", &package.main_target().name, &self.compiler.api.sheet]);
        crates.extend(package.allowed_crates.iter().map(String::as_str));
        crates
    }

    /// Clippy says nothing of an unknown method of a primitive type, so rustc is asked.
    fn require_method(&self, entry: &Forbidden, first: &str, method: &str) -> Result<()> {
        let written_type = match first {
            "slice" => "[_]",
            "array" => "[_; 1]",
            primitive if PRIMITIVES.contains(&primitive) => primitive,
            _ => {
                let cause = format!(
                    "`{first}` is no crate of this sheet and no primitive type. \
                     Write the whole path, as in `std::vec::Vec::push` or `slice::sort`"
                );
                return Err(unknown(entry, &cause));
            }
        };
        // Without the prelude's traits, only the type's own methods are found, as for clippy.
        let text = format!("#![no_implicit_prelude] fn probe() {{ let _ = <{written_type}>::{method}; }}");
        let recipe = Recipe::new(Product::Metadata, "probe");
        let compiled =
            self.compiler.compile_alone(&Source::single("probe.rs", text), &recipe, Role::Course)?;
        let Compiled::Refused(errors) = compiled else { return Ok(()) };
        if method.contains("::") || errors.iter().any(|error| error.code == NO_SUCH_METHOD) {
            let cause = format!(
                "`{first}` has no method `{method}` of its own. \
                 A trait's method has the trait's path, as in `std::cmp::Ord::max`"
            );
            return Err(unknown(entry, &cause));
        }
        Ok(())
    }

    /// Clippy warns of a path that does not fit a list. One that fits none of them leads nowhere.
    fn require_resolved(&self, entries: &[&Forbidden], material: &Material) -> Result<()> {
        let paths: Vec<&str> = entries.iter().map(|entry| entry.name.as_str()).collect();
        let mut clippy = Clippy::forbidding(&paths, &self.compiler, &self.teacher, self.role);
        // With every lint allowed, it would not warn of its settings either.
        clippy.levels = vec!["--cap-lints=warn".to_owned()];
        let code = self.solution_with_every_crate(material)?;
        let warnings = match clippy.warnings(&code, &code.targets[0], &[]) {
            Ok(warnings) => warnings,
            Err(Unjudged::Fault(error)) => return Err(error),
            Err(Unjudged::Silence(Silence::Missing(component))) => return Err(component.missing()),
            // Grading the solution reports these.
            Err(Unjudged::DoesNotCompile(_) | Unjudged::Silence(Silence::OverLimit)) => return Ok(()),
        };
        let lines: Vec<&str> = clippy.settings.lines().collect();
        let mut refused_lines = Vec::new();
        for warning in warnings.iter().filter(|warning| is_about_settings(warning)) {
            let span = warning.main_span().expect("it lies in the settings");
            refused_lines.push(lines[span.line_start as usize - 1]);
        }
        for entry in entries {
            let quoted = format!("\"{}\"", entry.name);
            let entered = lines.iter().filter(|line| line.contains(&quoted)).count();
            let refused = refused_lines.iter().filter(|line| line.contains(&quoted)).count();
            if refused == entered {
                return Err(unknown(entry, NOT_AN_ITEM));
            }
        }
        Ok(())
    }

    /// Clippy only looks in the crates that the code loads.
    fn solution_with_every_crate(&self, material: &Material) -> Result<OwnCode> {
        let mut code = OwnCode::of(&self.teacher.around(&material.solution()?), &self.teacher);
        let root = code.source.files.entry(code.targets[0].root.clone()).or_default();
        for name in &self.teacher.package.allowed_crates {
            root.extend(format!("\nextern crate {name} as _;").bytes());
        }
        Ok(code)
    }
}

fn lone_name_advice(name: &str) -> String {
    let hint = suggest(name, [UNSAFE, LOOPS]);
    format!(
        "it needs a whole path, as in `std::collections::HashMap` or `slice::sort`. For a construct, {hint}"
    )
}

fn unknown(entry: &Forbidden, cause: &str) -> Error {
    Error::new(format!("{}: `forbid` names `{}`, which leads to nothing: {cause}", entry.place, entry.name))
}
