//! Reads the cases that students write for themselves.

use std::collections::BTreeMap;

use super::case::{Case, Origin};
use super::case_file::LooseFile;
use super::case_reader::{CaseReader, WrittenCase};
use super::data::Sheet;
use super::document::Document;
use super::notation::Readers;
use crate::error::Result;
use crate::language::say;
use crate::term::Term;

impl Sheet {
    /// The cases of a student's own file, whatever its groups and their points.
    pub fn own_cases(
        &self,
        document: &Document,
        readers: Readers<'_>,
        has_program: bool,
    ) -> Result<Vec<Case>> {
        let file: LooseFile = document.toml()?;
        let reader = self.own_reader(document, &file, readers)?;
        let reader = CaseReader { has_program, ..reader };

        let in_groups = file.groups.iter().flat_map(|group| &group.cases);
        let mut cases = Vec::new();
        for entry in in_groups.chain(&file.cases) {
            let WrittenCase::Complete(case) = reader.read(entry, &self.compare)? else {
                let key = if entry.call.is_some() { "expect" } else { "stdout" };
                let message = say!("this case has no `{key}`", "la clé `{key}` manque dans ce cas");
                return Err(document.error(entry.name.span(), message));
            };
            cases.push(case);
        }
        Ok(cases)
    }

    /// The names that a student's own file can use.
    pub fn own_names(&self, document: &Document, readers: Readers<'_>) -> Result<BTreeMap<String, Term>> {
        let file: LooseFile = document.toml()?;
        Ok(self.own_reader(document, &file, readers)?.notation.defines)
    }

    /// It knows the names of the statement, and those that `file` defines.
    fn own_reader<'a>(
        &'a self,
        document: &'a Document,
        file: &LooseFile,
        readers: Readers<'a>,
    ) -> Result<CaseReader<'a>> {
        let mut notation = self.notation(readers);
        notation.defines = self.names();
        let mut reader = CaseReader { document, origin: Origin::Public, notation, has_program: false };
        reader.define(&file.define)?;
        Ok(reader)
    }
}
