//! What only a handout builds: the student's own tests, and the sheet's syntax.

use super::compiler::{Compiler, EDITION, PROGRAM, WITH_LINES};
use super::rustc::Compiled;
use super::source::Source;
use crate::error::Result;
use crate::run::{Program, Role};

const SERVE_SYNTAX: &str = "fn main() { ::tme_runtime::helpers::Helpers::<::tme_runtime::Term> {
    solution: &|_| None, syntax: Some((syntax::parse, syntax::print)),
    rules: None, generate: None, fairness: None, check: None,
}.serve() }";

impl Compiler {
    /// A program that reads and writes quotations, from the text of a `syntax.rs`.
    pub fn syntax(&self, text: &str) -> Result<Program> {
        let mut source = Source::single("main.rs", format!("mod syntax; {SERVE_SYNTAX}"));
        source.files.insert("syntax.rs".to_owned(), text.into());
        let compiled = self.compile(&source, &[PROGRAM, &[EDITION]].concat(), Role::Course)?;
        compiled
            .and_then(|bytes| self.install(&bytes, &source, Role::Course))?
            .in_course("by itself, syntax.rs")
    }

    /// The `#[test]`s of `source`, if it may have some. `notation` is the text of the crate `tme`, which they may use.
    pub fn own_tests(
        &self,
        source: &Source,
        notation: &str,
        has_lines: bool,
    ) -> Result<Option<Compiled<Program>>> {
        if !source.words().windows(3).any(|three| three == ["[", "test", "]"]) {
            return Ok(None);
        }
        let flags = [EDITION, "--crate-name=tme", "--crate-type=rlib"];
        let library = self
            .compile(&Source::single("lib.rs", notation), &flags, Role::Course)?
            .in_course("the crate `tme`")?;
        let mut source = source.clone();
        source.files.insert("libtme.rlib".to_owned(), library);
        let flags = [
            EDITION,
            "--test",
            "--crate-name=solution",
            "--extern=tme=libtme.rlib",
            "-Ccodegen-units=1",
            "-Cstrip=symbols",
        ];
        let compiled = self.compile(
            &source,
            &[&flags[..], if has_lines { WITH_LINES } else { &[] }].concat(),
            Role::Unconfined,
        )?;
        compiled.and_then(|bytes| self.install(&bytes, &source, Role::Unconfined)).map(Some)
    }
}
