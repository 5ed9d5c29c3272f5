//! What only a handout builds: the student's own tests, and the sheet's syntax.

use super::compiler::Compiler;
use super::recipe::{ExternCrate, Product, Recipe, SUBMISSION, library_file};
use super::rustc::Compiled;
use super::source::Source;
use crate::error::Result;
use crate::run::{Program, Role};

/// The `main` of a program whose only helper is `syntax.rs`.
const SERVE_SYNTAX: &str = "fn main() { ::tme_runtime::helpers::Helpers::<::tme_runtime::Term> {
    solution: &|_| None, syntax: Some((syntax::parse, syntax::print)),
    rules: None, generate: None, fairness: None, check: None,
}.serve() }";

impl Compiler {
    /// A program that reads and writes quotations, from the text of a `syntax.rs`.
    pub fn syntax(&self, text: &str) -> Result<Program> {
        let mut source = Source::single("main.rs", format!("mod syntax; {SERVE_SYNTAX}"));
        source.files.insert("syntax.rs".to_owned(), text.into());
        let recipe = Recipe::new(Product::Program, SUBMISSION);
        self.program(&source, &recipe, Role::Course)?.in_course("by itself, syntax.rs")
    }

    /// The `#[test]`s of `source`, if it may have some. `notation` is the text of the crate `tme`, which they may use.
    pub fn own_tests(
        &self,
        source: &Source,
        notation: &str,
        has_lines: bool,
    ) -> Result<Option<Compiled<Program>>> {
        let has_tests = source.words().windows(3).any(|three| three == ["[", "test", "]"]);
        if !has_tests {
            return Ok(None);
        }
        let mut source = source.clone();
        source.files.insert(library_file("tme"), self.notation_library(notation)?);

        let mut recipe = Recipe::new(Product::Tests, "solution");
        recipe.has_lines = has_lines;
        recipe.externs.push(ExternCrate::Enclosed("tme".to_owned()));
        self.program(&source, &recipe, Role::Unconfined).map(Some)
    }

    fn notation_library(&self, notation: &str) -> Result<Vec<u8>> {
        let source = Source::single("lib.rs", notation);
        let recipe = Recipe::new(Product::Library, "tme");
        self.compile(&source, &recipe, Role::Course)?.in_course("the crate `tme`")
    }
}
