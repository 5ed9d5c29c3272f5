//! One test that a student wrote.

use std::sync::Arc;

use crate::harness::command_line::{CommandLine, Ignored};
use crate::run::Program;
use crate::sheet::{Case, function};

pub struct OwnTest {
    pub name: String,
    pub kind: OwnTestKind,
}

pub enum OwnTestKind {
    /// A `#[test]`, with the program that it is part of.
    Rust { program: Arc<Program>, is_ignored: bool },
    /// A `[[case]]` in `sheet/cases/`.
    Case(Case),
    /// It stands for tests that cannot be compiled or read, and always fails.
    Broken { message: String },
}

impl OwnTest {
    /// The function that it calls, if it is a case.
    pub fn function(&self) -> Option<&str> {
        match &self.kind {
            OwnTestKind::Case(case) => Some(function(&case.judgement().call)),
            _ => None,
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
        command_line.selects(&self.name, self.function())
    }
}
