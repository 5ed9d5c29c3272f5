//! The teacher's text in a build of tests, and how its places are shown.

use super::teacher::ModuleTests;
use super::{assertions, test_items};
use crate::rust::outline::{Item, Outline};
use crate::rust::pairing::{ALL_BRACKETS, Pairing};
use crate::rust::recipe::TESTS_SUFFIX;
use crate::rust::source::{LINE_CHARS, Line, without_detours};
use crate::rust::tokens::{self, Token};

/// How many lines of an assertion are shown.
const STATEMENT_LINES: usize = 8;

pub struct TestFile {
    /// Where it is in the build.
    pub path: String,
    /// Where the teacher has it.
    pub shown: String,
    /// What is compiled. It has the same lines as `original`.
    pub text: String,
    original: String,
    /// The last name of the module that it is in. It is empty for the root of a crate.
    module: String,
}

/// What a test's `#[should_panic]` asks for.
pub struct ExpectedPanic {
    /// Its `expected` string, as it is written. It is empty if any panic will do.
    pub message: String,
}

impl TestFile {
    /// A file of `tests/`, in the crate that starts at `root`.
    pub(super) fn new(path: &str, text: &str, root: &str) -> TestFile {
        let stem = path.trim_end_matches("/mod.rs").trim_end_matches(".rs");
        let module = if path == root { "" } else { stem.rsplit('/').next().unwrap_or(stem) };
        TestFile {
            path: path.to_owned(),
            shown: path.to_owned(),
            text: assertions::secured(text),
            original: text.to_owned(),
            module: module.to_owned(),
        }
    }

    /// The tests that were taken out of a file. They stay beside it, for their `include_str!`.
    pub(super) fn beside(tests: &ModuleTests, number: usize) -> TestFile {
        TestFile {
            path: TestFile::path_beside(&tests.file, number),
            shown: tests.file.clone(),
            text: assertions::secured(&tests.text),
            original: tests.text.clone(),
            module: tests.module.last().cloned().unwrap_or_default(),
        }
    }

    pub(super) fn path_beside(shown: &str, number: usize) -> String {
        format!("{shown}.{number}{TESTS_SUFFIX}")
    }

    /// Whether this is the file that rustc names `path`, which may go up and down again: `src/../src/a.rs`.
    pub fn is_at(&self, path: &str) -> bool {
        without_detours(path) == self.path
    }

    /// The statement that starts at `line`, such as an assertion.
    pub fn statement(&self, line: u32) -> Vec<Line> {
        let last = last_line_of_statement(&tokens::lex(&self.original), line);
        let numbered = (1..).zip(self.original.lines());
        let own: Vec<(u32, &str)> = numbered.filter(|(number, _)| (line..=last).contains(number)).collect();
        let margin = own.first().map_or(0, |(_, first)| indentation(first));
        let mut lines = Vec::new();
        for (number, whole) in own.into_iter().take(STATEMENT_LINES) {
            let start = margin.min(indentation(whole));
            let without_margin = whole.get(start..).unwrap_or(whole);
            let text = without_margin.trim_end().chars().take(LINE_CHARS).collect();
            lines.push(Line { file: self.shown.clone(), number, text });
        }
        lines
    }

    /// The `#[should_panic]` of `test`, such as `area::tests::three`, if it is in this file and has one.
    pub fn expected_panic(&self, test: &str) -> Option<ExpectedPanic> {
        let outline = Outline::of(&self.original)?;
        for function in outline.items.iter().filter(|item| self.is_the_test(&outline, item, test)) {
            for attribute in test_items::attributes(&outline, function) {
                if outline.word(attribute.start) == "should_panic" {
                    let literal = attribute.map(|at| outline.word(at)).find(|word| word.contains('"'));
                    return Some(ExpectedPanic { message: literal.unwrap_or_default().to_owned() });
                }
            }
        }
        None
    }

    /// Two modules may each have a test of one name, so the modules around `item` must fit too.
    fn is_the_test(&self, outline: &Outline<'_>, item: &Item<'_>, test: &str) -> bool {
        let mut names_outwards = test.rsplit("::");
        let mut next = Some(item);
        while let Some(item) = next {
            if names_outwards.next() != Some(item.name) {
                return false;
            }
            next = item.parent.map(|parent| &outline.items[parent]);
        }
        names_outwards.next().unwrap_or_default() == self.module
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// The line on which the parentheses that open on `line` are closed.
fn last_line_of_statement(tokens: &[Token<'_>], line: u32) -> u32 {
    let pairing = Pairing::of_tokens(tokens, 0..tokens.len(), ALL_BRACKETS);
    let mut last = line;
    for (at, token) in tokens.iter().enumerate() {
        if token.line == line
            && token.text == "("
            && let Some(closer) = pairing.closer(at)
        {
            last = last.max(tokens[closer].line);
        }
    }
    last
}
