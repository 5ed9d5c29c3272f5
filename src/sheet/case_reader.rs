//! Reads the definitions and the cases of one file, or says what is wrong with them.

use toml::Spanned;

use super::case::{Case, Judgement, Origin};
use super::case_file::{CaseEntry, Defines};
use super::compare::Compare;
use super::document::Document;
use super::notation::Notation;
use crate::error::Result;
use crate::term::Term;

pub(super) struct CaseReader<'a> {
    pub document: &'a Document,
    pub origin: Origin,
    pub notation: Notation<'a>,
}

pub(super) enum WrittenCase {
    Complete(Case),
    WithoutExpect { call: String },
}

impl CaseReader<'_> {
    /// Reads the definitions in the order of the file, since each may use those above it.
    pub fn define(&mut self, defines: &Defines) -> Result<()> {
        let mut in_order: Vec<_> = defines.iter().collect();
        in_order.sort_by_key(|(name, _)| name.span().start);
        for (name, text) in in_order {
            if !name.get_ref().starts_with(char::is_lowercase) {
                let message = "a defined name starts with a lower-case letter";
                return Err(self.document.error(name.span(), message));
            }
            let term = self.document.read_string(text, |text| self.notation.term(text))?;
            self.notation.defines.insert(name.get_ref().clone(), term);
        }
        Ok(())
    }

    pub fn read(&self, entry: &CaseEntry, compare: &Compare) -> Result<WrittenCase> {
        let term = self.document.read_string(&entry.call, |text| self.notation.call(text))?;
        let call = term.to_string();
        let expect = if compare.is_checked(&call) {
            self.left_to_the_checker(entry)?
        } else if let Some(expect) = &entry.expect {
            self.answer(&term, expect)?
        } else {
            return Ok(WrittenCase::WithoutExpect { call });
        };
        Ok(WrittenCase::Complete(Case {
            name: entry.name.get_ref().clone(),
            place: self.document.place(entry.name.span().start),
            origin: self.origin,
            is_unread: false,
            judgement: Judgement { call, expect },
        }))
    }

    fn answer(&self, call: &Term, expect: &Spanned<String>) -> Result<String> {
        self.document.read_string(expect, |text| self.notation.answer(call, text))
    }

    /// A case that the checker judges expects `_`, and its file must give no `expect`.
    fn left_to_the_checker(&self, entry: &CaseEntry) -> Result<String> {
        if let Some(expect) = &entry.expect {
            let message = "the checker judges this function: remove `expect`";
            return Err(self.document.error(expect.span(), message));
        }
        Ok(Term::Any.to_string())
    }
}
