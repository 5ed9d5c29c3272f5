//! Builds the reference and its helpers as one program.

use super::syntax;
use crate::error::{Error, Result};
use crate::files::Files;
use crate::run::{Program, Role};
use crate::rust::api::Form;
use crate::rust::compiler::{Compiler, EDITION, PROGRAM};
use crate::rust::diagnostic::Diagnostic;
use crate::rust::glue::{Entry, Glue, HEAP, HELPERS, serve_helpers};
use crate::rust::rustc::Compiled;
use crate::rust::source::Source;
use crate::rust::{Built, Refusal};
use crate::sheet::Material;

impl Compiler {
    pub fn reference(&self, material: &Material) -> Result<Program> {
        let solution = material.document(&material.private("solution.rs"))?;
        // Where calls are drawn from the types, its steps are counted. If that spoils it, rustc's
        // errors are those of the author's own text.
        if !material.has(&material.private("generate.rs"))
            && let Ok(metered) = syntax::metered(&solution)
            && let Compiled::Done(program) = self.with_helpers(material, metered)?
        {
            return Ok(program);
        }
        let compiled = self.with_helpers(material, solution.text)?;
        let misfit =
            if let Compiled::Refused(errors) = &compiled { misfit(errors, &solution.path) } else { None };
        misfit.map_or_else(|| compiled.in_course(&material.private("")), Err)
    }

    /// Builds a solution that the course itself holds, so that a refusal is the author's fault.
    pub fn solution(&self, what: &str, text: String) -> Result<Program> {
        match self.submission(&Source::single("solution.rs", text), Role::Unconfined, false)? {
            Built::Whole(program) => Ok(program),
            Built::Refused(Refusal::Errors(errors)) => Compiled::Refused(errors).in_course(what),
            Built::Refused(Refusal::OverLimit) => Compiled::OverLimit.in_course(what),
            Built::Refused(Refusal::DoesNotLink) => Err(Error::new(format!("{what} does not link"))),
            _ => Err(Error::new(format!("{what} has no `Solution` that implements the sheet's trait"))),
        }
    }

    fn with_helpers(&self, material: &Material, solution: String) -> Result<Compiled<Program>> {
        let (mut files, mut modules, mut items) = (Files::new(), Vec::new(), String::new());
        let is_plain = matches!(self.api.form, Form::Plain(_));
        // A helper may be public. Where there are two, the reference uses its own.
        let public =
            ["check.rs", "syntax.rs"].into_iter().filter(|name| !material.has(&material.private(name)));
        let public = public.flat_map(|name| material.paths(material.public(name), ".rs"));
        for path in material.paths(material.private(""), ".rs").chain(public) {
            files.insert(path.clone(), material.document(path)?.text.into());
            // After `reference/SHEET/` or `exercises/SHEET/`.
            let module = path.splitn(3, '/').last().unwrap_or_default().trim_end_matches(".rs");
            // A plain solution is the crate's root, and declares its own modules.
            let is_added = if is_plain {
                HELPERS.iter().any(|(helper, _)| *helper == module)
            } else {
                !module.contains('/')
            };
            if is_added {
                items +=
                    &format!("#[path = \"{}{path}\"] mod {module}; ", if is_plain { "../../" } else { "" });
                modules.push(module);
            }
        }
        files.insert(material.private("solution.rs"), solution.into());
        let (calls, main) = serve_helpers(&self.api, &modules);
        if is_plain {
            let source = self.with_calls(&Source::new(&material.private("solution.rs"), files));
            return self.fit_glue(
                &source,
                &mut Glue::entering(Entry::Helpers { items: calls + &items, main }),
                Role::Course,
            );
        }
        files.insert("main.rs".into(), format!("{items}{HEAP} fn main() {{ {main} }}").into());
        let source = Source::new("main.rs", files);
        self.compile(&source, &[PROGRAM, &[EDITION]].concat(), Role::Course)?
            .and_then(|bytes| self.install(&bytes, &source, Role::Course))
    }
}

/// One line, where all that is wrong is that the solution does not fit the starter.
fn misfit(errors: &[Diagnostic], solution: &str) -> Option<Error> {
    let mut placed = errors.iter().filter(|error| !error.places.is_empty()).peekable();
    let first = *placed.peek()?;
    let own = first.places.iter().find(|place| place.file.ends_with("solution.rs"));
    let line = own.map_or(String::new(), |place| format!(":{}", place.line));
    let message = format!(
        "{solution}{line}: the solution does not take the calls that the starter declares: {} (at `{}`)",
        first.message, first.places[0].text
    );
    placed.all(Diagnostic::is_in_calls).then(|| Error::new(message))
}
