//! Reads the cases that students write for themselves.

use super::case::{Case, Origin};
use super::case_file::LooseFile;
use super::case_reader::{CaseReader, WrittenCase};
use super::data::Sheet;
use super::document::Document;
use super::notation::Readers;
use crate::error::Result;
use crate::language::say;

impl Sheet {
    /// The cases of a student's own file, whatever its groups and their points.
    pub fn own_cases(
        &self,
        document: &Document,
        readers: Readers<'_>,
        has_program: bool,
    ) -> Result<Vec<Case>> {
        let file: LooseFile = document.toml()?;
        let mut reader =
            CaseReader { document, origin: Origin::Public, notation: self.notation(readers), has_program };
        reader.define(&file.define)?;

        let in_groups = file.groups.iter().flat_map(|group| &group.cases);
        let mut cases = Vec::new();
        for entry in in_groups.chain(&file.cases) {
            let WrittenCase::Complete(case) = reader.read(entry, &self.compare)? else {
                let key = if entry.call.is_some() { "expect" } else { "stdout" };
                let message = say!("this case has no `{key}`", "il manque `{key}` à ce cas");
                return Err(document.error(entry.name.span(), message));
            };
            cases.push(case);
        }
        Ok(cases)
    }
}
