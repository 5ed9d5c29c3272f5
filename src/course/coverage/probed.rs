//! The solution with its probes, as a program whose answer to a call is the list of the branches that it ran.

use std::convert::Infallible;

use syn::visit::Visit;

use super::branches::{Branch, BranchFinder, PROBES, has_condition};
use crate::course::syntax;
use crate::error::Result;
use crate::files;
use crate::run::{Program, Role};
use crate::rust::api::{CALLS, Form};
use crate::rust::glue::{Entry, Glue, MainFunction};
use crate::rust::modules::{self, FileReader};
use crate::rust::rustc::Compiled;
use crate::rust::{Compiler, Source};

/// The module of the probes, but for `BRANCHES` and `answer`. A request is a call and a number of steps.
const RECORDER: &str = "
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use tme_runtime::Term;

static HAS_RUN: [AtomicBool; BRANCHES] = [const { AtomicBool::new(false) }; BRANCHES];
static STEPS_LEFT: AtomicI64 = AtomicI64::new(0);

pub fn hit(branch: usize) {
    HAS_RUN[branch].store(true, Relaxed);
    // It panics only once, since a second panic in a `drop` would abort.
    assert!(STEPS_LEFT.fetch_sub(1, Relaxed) != 0);
}

pub fn branches_run_by(request: &Term) -> Option<Term> {
    let [call, Term::Int(steps)] = request.parts() else { return None };
    STEPS_LEFT.store(*steps, Relaxed);
    let _ = std::panic::catch_unwind(|| answer(call));
    let mut branches = Vec::new();
    for branch in 0..BRANCHES {
        if HAS_RUN[branch].swap(false, Relaxed) {
            branches.push(Term::Int(branch as i64));
        }
    }
    Some(Term::List(branches))
}
";

pub struct ProbedSolution {
    source: Source,
    pub branches: Vec<Branch>,
}

impl ProbedSolution {
    /// Puts probes in each file that the root of `solution` leads to.
    pub fn new(solution: &Source) -> ProbedSolution {
        let mut probed = ProbedSolution { source: solution.clone(), branches: Vec::new() };
        let Ok(_files) = modules::walk(&solution.root, &mut probed);
        probed
    }

    /// `None` if it does not compile.
    pub fn build(&self, compiler: &Compiler) -> Result<Option<Program>> {
        let answer = match compiler.api.form {
            Form::Plain(_) => format!("crate::{CALLS}::answer(call)"),
            Form::Trait(_) => {
                format!("::{}::calls::Functions::of::<crate::Solution>().answer(call)", compiler.api.sheet)
            }
        };
        let count = self.branches.len();
        let items = format!(
            "mod {PROBES} {{ {RECORDER}
            const BRANCHES: usize = {count};
            fn answer(call: &Term) -> Option<Term> {{ {answer} }} }}"
        );
        let body = format!("::tme_runtime::serve::serve(&{PROBES}::branches_run_by)");
        let mut glue = Glue::entering(Entry::Helpers(MainFunction { items, body }));
        match compiler.fit_glue(&compiler.with_calls(&self.source), &mut glue, Role::Course)? {
            Compiled::Done(program) => Ok(Some(program)),
            Compiled::Refused(_) | Compiled::OverLimit => Ok(None),
        }
    }
}

impl FileReader for ProbedSolution {
    type Error = Infallible;

    fn has(&self, path: &str) -> bool {
        self.source.files.contains_key(path)
    }

    /// Puts the probes in the file. The text that it gives has no conditional item, so that the walk does not
    /// follow a `#[cfg(test)] mod tests;`.
    fn text(&mut self, path: &str) -> Result<Option<String>, Infallible> {
        let Some(bytes) = self.source.files.get(path) else { return Ok(None) };
        let text = files::decode_leniently(bytes);
        // A file of `include!` may be a mere expression. Like any macro, it is left as it is.
        let Ok(file) = syn::parse_str::<syn::File>(&text) else { return Ok(None) };
        if has_condition(&file.attrs) {
            return Ok(None);
        }
        let mut finder = BranchFinder::new(path, &text, &mut self.branches);
        finder.visit_file(&file);
        let probed = syntax::edited(&text, finder.edits);
        self.source.files.insert(path.to_owned(), probed.into_bytes());

        let removals = finder.conditional_items.into_iter().map(|item| (item, String::new()));
        Ok(Some(syntax::edited(&text, removals.collect())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_module_has_probes_but_those_of_tests() {
        let mut solution = Source::single("src/lib.rs", "mod area; #[cfg(test)] mod tests; fn root() {}");
        for (path, text) in [
            ("src/area.rs", "mod inner; mod checks;\nfn square() {}"),
            ("src/area/inner.rs", "\n\nfn side() {}"),
            ("src/area/checks.rs", "#![cfg(test)] fn helper() {}"),
            ("src/tests.rs", "fn helper() {}"),
            ("src/unused.rs", "fn stray() {}"),
        ] {
            solution.files.insert(path.to_owned(), text.into());
        }
        let mut found = Vec::new();
        for Branch { file, line, function, .. } in ProbedSolution::new(&solution).branches {
            found.push(format!("{file}:{line} {function}"));
        }
        assert_eq!(found, ["src/lib.rs:1 root", "src/area.rs:2 square", "src/area/inner.rs:3 side"]);
    }
}
