//! Reads a case that runs the package's program.

use std::path::{Component, Path};

use toml::Spanned;

use super::case::Invocation;
use super::case_file::CaseEntry;
use super::document::Document;
use crate::error::Result;

impl CaseEntry {
    /// Whether it has one of the keys that only a run has.
    pub(super) fn has_keys_of_a_run(&self) -> bool {
        let has_input = self.args.is_some() || self.stdin.is_some() || !self.files.is_empty();
        has_input || self.stdout.is_some() || self.status.is_some()
    }

    pub(super) fn invocation(&self, document: &Document) -> Result<Invocation> {
        let mut invocation = Invocation {
            args: self.args.clone().map(Spanned::into_inner).unwrap_or_default(),
            stdin: self.stdin.clone().map(Spanned::into_inner).unwrap_or_default(),
            ..Invocation::default()
        };
        if let Some(args) = &self.args
            && invocation.args.iter().any(|argument| argument.contains('\0'))
        {
            return Err(document.error(args.span(), "an argument cannot hold the character 0"));
        }
        for (name, text) in &self.files {
            let path = Path::new(name.get_ref());
            let stays_inside = path.components().all(|part| matches!(part, Component::Normal(_)));
            if !stays_inside || name.get_ref().is_empty() {
                let message = "a file's path starts in the program's folder, and has no `..`";
                return Err(document.error(name.span(), message));
            }
            invocation.files.insert(name.get_ref().clone(), text.clone());
        }
        Ok(invocation)
    }

    /// The offset after which its `stdout` can be added. Its files may be a table of their own, further down.
    pub(super) fn end_of_input(&self) -> usize {
        let args_end = self.args.as_ref().map_or(0, |args| args.span().end);
        let stdin_end = self.stdin.as_ref().map_or(0, |stdin| stdin.span().end);
        self.name.span().end.max(args_end).max(stdin_end)
    }
}
