//! One test that a student wrote.

use std::path::PathBuf;
use std::sync::Arc;

use crate::harness::command_line::{CommandLine, Ignored, TestNames};
use crate::run::Program;
use crate::sheet::{Case, function};

pub struct OwnTest {
    pub name: String,
    pub kind: OwnTestKind,
}

pub enum OwnTestKind {
    /// A `#[test]`, with the program that it is part of.
    Rust { program: OwnProgram, name_in_crate: String, is_ignored: bool },
    /// A `[[case]]` in `sheet/cases/`.
    Case(Case),
    /// It stands for tests that cannot be compiled or read, and always fails.
    Broken { message: String },
}

/// A program of a student's tests.
#[derive(Clone)]
pub enum OwnProgram {
    ByRustc(Arc<Program>),
    ByCargo(PathBuf),
}

impl OwnTest {
    pub fn broken(name: &str, message: String) -> OwnTest {
        OwnTest { name: name.to_owned(), kind: OwnTestKind::Broken { message } }
    }

    pub fn names(&self) -> TestNames<'_> {
        match &self.kind {
            OwnTestKind::Rust { name_in_crate, .. } => {
                TestNames { whole: &self.name, function: None, in_crate: Some(name_in_crate) }
            }
            OwnTestKind::Case(case) => {
                let function = case.call().map(|judgement| function(&judgement.call));
                TestNames { whole: &self.name, function, in_crate: None }
            }
            OwnTestKind::Broken { .. } => TestNames { whole: &self.name, function: None, in_crate: None },
        }
    }

    pub fn is_selected(&self, command_line: &CommandLine) -> bool {
        let is_ignored = matches!(self.kind, OwnTestKind::Rust { is_ignored: true, .. });
        if command_line.ignored == Ignored::RunAlone && !is_ignored {
            return false;
        }
        // The tests that it stands for have no names yet, so any filter might have matched one.
        let is_broken = matches!(self.kind, OwnTestKind::Broken { .. });
        if is_broken && !command_line.is_exact {
            return true;
        }
        command_line.selects(self.names())
    }
}
