//! Builds the reference and its helpers as one program.

use super::syntax;
use crate::error::{Error, Result};
use crate::files::Files;
use crate::run::{Program, Role};
use crate::rust::api::Form;
use crate::rust::compiler::Compiler;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::glue::{Entry, Glue, HEAP, HELPERS, serve_helpers};
use crate::rust::recipe::{Product, Recipe, SUBMISSION};
use crate::rust::rustc::Compiled;
use crate::rust::source::Source;
use crate::sheet::Material;

/// The helpers that a sheet may give to students.
const MAY_BE_PUBLIC: [&str; 2] = ["check.rs", "syntax.rs"];

impl Compiler {
    pub fn reference(&self, material: &Material) -> Result<Program> {
        let solution = material.document(&material.private("solution.rs"))?;
        // Where calls are drawn from the types, the solution is rewritten to count its steps. If that does not
        // compile, the author's own text is built instead, so that any errors are about that text.
        let draws_from_types = !material.has(&material.private("generate.rs"));
        if draws_from_types
            && let Ok(metered) = syntax::metered(&solution)
            && let Compiled::Done(program) = self.with_helpers(material, metered)?
        {
            return Ok(program);
        }
        let compiled = self.with_helpers(material, solution.text)?;
        if let Compiled::Refused(errors) = &compiled
            && let Some(error) = misfit(errors, &solution.path)
        {
            return Err(error);
        }
        compiled.in_course(&material.private(""))
    }

    /// Builds the sheet's Rust files, with `solution` as the text of `solution.rs`.
    fn with_helpers(&self, material: &Material, solution: String) -> Result<Compiled<Program>> {
        let paths = rust_paths(material);
        let mut files = Files::new();
        for path in &paths {
            files.insert(path.clone(), material.document(path)?.text.into_bytes());
        }
        let solution_path = material.private("solution.rs");
        files.insert(solution_path.clone(), solution.into_bytes());
        match self.api.form {
            Form::Plain(_) => self.plain_reference(&Source::new(&solution_path, files), &paths),
            Form::Trait(_) => self.trait_reference(files, &paths),
        }
    }

    /// A plain solution is the crate's root, and declares its own modules. Only the helpers are added.
    fn plain_reference(&self, source: &Source, paths: &[String]) -> Result<Compiled<Program>> {
        let mut modules = Vec::new();
        let mut declarations = String::new();
        for path in paths {
            let module = module_of(path);
            if HELPERS.iter().any(|(helper, _)| *helper == module) {
                // The root lies two folders down, in `reference/SHEET/`.
                declarations += &format!("#[path = \"../../{path}\"] mod {module}; ");
                modules.push(module);
            }
        }
        let mut main = serve_helpers(&self.api, &modules);
        main.items += &declarations;
        let mut glue = Glue::entering(Entry::Helpers(main));
        self.fit_glue(&self.with_calls(source), &mut glue, Role::Course)
    }

    /// With a trait, the root is written here. Each file at the top of the sheet's folder is one of its modules.
    fn trait_reference(&self, mut files: Files, paths: &[String]) -> Result<Compiled<Program>> {
        let mut modules = Vec::new();
        let mut declarations = String::new();
        for path in paths {
            let module = module_of(path);
            if !module.contains('/') {
                declarations += &format!("#[path = \"{path}\"] mod {module}; ");
                modules.push(module);
            }
        }
        let main = serve_helpers(&self.api, &modules);
        let root = format!("{declarations}{HEAP} fn main() {{ {} }}", main.body);
        files.insert("main.rs".to_owned(), root.into_bytes());
        let recipe = Recipe::new(Product::Program, SUBMISSION);
        self.program(&Source::new("main.rs", files), &recipe, Role::Course)
    }
}

/// The reference's own Rust files, and each public helper of which it has no copy of its own.
fn rust_paths(material: &Material) -> Vec<String> {
    let mut paths: Vec<String> = material.paths(material.private(""), ".rs").cloned().collect();
    for name in MAY_BE_PUBLIC {
        let public = material.public(name);
        if material.has(&public) && !material.has(&material.private(name)) {
            paths.push(public);
        }
    }
    paths
}

/// A path without its first two folders and its extension: `reference/sums/rules.rs` gives `rules`.
fn module_of(path: &str) -> &str {
    let within_sheet = path.splitn(3, '/').last().unwrap_or_default();
    within_sheet.trim_end_matches(".rs")
}

/// An error of one line, if all that is wrong is that the solution does not fit the starter.
fn misfit(errors: &[Diagnostic], solution: &str) -> Option<Error> {
    let placed: Vec<&Diagnostic> = errors.iter().filter(|error| !error.places.is_empty()).collect();
    if !placed.iter().all(|error| error.is_in_calls()) {
        return None;
    }
    let first = placed.first()?;
    let location = match first.places.iter().find(|place| place.file.ends_with("solution.rs")) {
        Some(place) => format!("{solution}:{}", place.line),
        None => solution.to_owned(),
    };
    let cause = format!("{} (at `{}`)", first.message, first.places[0].text);
    let message =
        format!("{location}: the solution does not take the calls that the starter declares: {cause}");
    Some(Error::new(message))
}
