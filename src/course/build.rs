//! Builds the reference and its helpers as one program.

use super::syntax;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::package::TeacherCopy;
use crate::run::{Program, Role};
use crate::rust::api::Form;
use crate::rust::compiler::Compiler;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::glue::{Entry, Glue, HEAP, HELPERS, serve_helpers};
use crate::rust::recipe::{Product, Recipe, SUBMISSION};
use crate::rust::rustc::Compiled;
use crate::rust::source::Source;
use crate::rust::tokens;
use crate::sheet::Material;
use crate::sheet::document::Document;

/// The helpers that a sheet may give to students.
const MAY_BE_PUBLIC: [&str; 2] = ["check.rs", "syntax.rs"];

impl Compiler {
    pub fn reference(&self, material: &Material, teacher: &TeacherCopy) -> Result<Program> {
        let solution = solution_crate(material, teacher)?;
        // Where calls are drawn from the types, the solution is rewritten to count its steps. If that does not
        // compile, the author's own text is built instead, so that any errors are about that text.
        let draws_from_types = !material.has(&material.private("generate.rs"));
        if draws_from_types
            && let Compiled::Done(program) = self.with_helpers(material, metered(&solution))?
        {
            return Ok(program);
        }
        let compiled = self.with_helpers(material, solution.clone())?;
        if let Compiled::Refused(errors) = &compiled
            && let Some(error) = misfit(errors, &solution, material)
        {
            return Err(error);
        }
        compiled.in_course(&material.private(""))
    }

    /// Builds `solution` with the sheet's other Rust files.
    fn with_helpers(&self, material: &Material, mut solution: Source) -> Result<Compiled<Program>> {
        let paths = rust_paths(material);
        for path in &paths {
            if !solution.files.contains_key(path) {
                solution.files.insert(path.clone(), material.document(path)?.text.into_bytes());
            }
        }
        match self.api.form {
            Form::Plain(_) => self.plain_reference(&solution, &paths),
            Form::Trait(_) => self.trait_reference(solution.files, &paths),
        }
    }

    /// A plain solution has the crate's root, and declares its own modules. Only the helpers are added.
    fn plain_reference(&self, source: &Source, paths: &[String]) -> Result<Compiled<Program>> {
        let to_the_top = "../".repeat(source.root.matches('/').count());
        let mut modules = Vec::new();
        let mut declarations = String::new();
        let mut renamings = String::new();
        for path in paths {
            let module = module_of(path);
            if !HELPERS.iter().any(|(helper, _)| *helper == module) {
                continue;
            }
            // A package may have a module `rules` of its own. The helper then takes another name.
            let name = if declares(source, module) { format!("__tme_{module}") } else { module.to_owned() };
            declarations += &format!("#[path = \"{to_the_top}{path}\"] mod {name}; ");
            renamings += &format!("use crate::{name} as {module}; ");
            modules.push(module);
        }
        if !modules.is_empty() && declares(source, "calls") {
            let root = &source.root;
            return Err(Error::new(format!(
                "{root} has a module `calls`, \
                 but the sheet's helpers need that name for `calls::Call`: rename it"
            )));
        }
        let mut main = serve_helpers(&self.api, &modules);
        main.items += &declarations;
        main.body.insert_str(0, &renamings);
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

/// A lone file keeps its path in the course. The files of a package have theirs in the package.
fn solution_crate(material: &Material, teacher: &TeacherCopy) -> Result<Source> {
    if material.is_package() {
        return Ok(teacher.around(&material.solution()?));
    }
    let path = material.private("solution.rs");
    Ok(Source::single(&path, material.document(&path)?.text))
}

/// The same crate, which counts its steps. A file that does not parse stays as it is.
fn metered(solution: &Source) -> Source {
    let mut metered = solution.clone();
    for (path, bytes) in metered.files.iter_mut().filter(|(path, _)| path.ends_with(".rs")) {
        let document = Document { path: path.clone(), text: files::decode_leniently(bytes) };
        if let Ok(text) = syntax::metered(&document) {
            *bytes = text.into_bytes();
        }
    }
    metered
}

/// Whether the root of `source` has a module of this name.
fn declares(source: &Source, module: &str) -> bool {
    let root = source.files.get(&source.root).map(|bytes| files::decode_leniently(bytes)).unwrap_or_default();
    tokens::words(&root).windows(2).any(|pair| pair == ["mod", module])
}

/// The reference's own Rust files, and each public helper of which it has no copy of its own.
fn rust_paths(material: &Material) -> Vec<String> {
    let mut paths: Vec<String> = material.paths(material.private(""), ".rs").cloned().collect();
    if material.is_package() {
        let layers = [material.private("solution/"), material.private("hidden/")];
        paths.retain(|path| !layers.iter().any(|layer| path.starts_with(layer)));
    }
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
fn misfit(errors: &[Diagnostic], solution: &Source, material: &Material) -> Option<Error> {
    let placed: Vec<&Diagnostic> = errors.iter().filter(|error| !error.places.is_empty()).collect();
    if !placed.iter().all(|error| error.is_in_calls()) {
        return None;
    }
    let first = placed.first()?;
    let location = match first.places.iter().find(|place| solution.files.contains_key(&place.file)) {
        Some(place) => format!("{}:{}", material.shown_in_solution(&place.file), place.line),
        None => material.root.join(material.solution_path()).display().to_string(),
    };
    let cause = format!("{} (at `{}`)", first.message, first.places[0].text);
    let message =
        format!("{location}: the solution does not take the calls that the starter declares: {cause}");
    Some(Error::new(message))
}
