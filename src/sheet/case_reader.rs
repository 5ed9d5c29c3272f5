//! Reads the definitions and the cases of one file, or says what is wrong with them.

use toml::Spanned;

use super::case::{BlankQuestion, Case, CaseKind, Judgement, Origin, Run};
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
    /// Whether there is a program for a case to run.
    pub has_program: bool,
}

pub(super) enum WrittenCase {
    Complete(Case),
    /// It lacks its `expect` or its `stdout`.
    Blank(BlankQuestion),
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
        match &entry.call {
            Some(call) if entry.has_keys_of_a_run() => {
                let message =
                    "a case is a call or a run of the program: with `call`, it has only `name` and `expect`";
                Err(self.document.error(call.span(), message))
            }
            Some(call) => self.read_call(entry, call, compare),
            None => self.read_run(entry),
        }
    }

    fn read_call(&self, entry: &CaseEntry, call: &Spanned<String>, compare: &Compare) -> Result<WrittenCase> {
        let term = self.document.read_string(call, |text| self.notation.call(text))?;
        let call = term.to_string();
        let expect = if compare.is_checked(&call) {
            self.left_to_the_checker(entry)?
        } else if let Some(expect) = &entry.expect {
            self.answer(&term, expect)?
        } else {
            return Ok(WrittenCase::Blank(BlankQuestion::Call(call)));
        };
        Ok(self.complete(entry, CaseKind::Call(Judgement { call, expect })))
    }

    fn read_run(&self, entry: &CaseEntry) -> Result<WrittenCase> {
        let error = |message: &str| self.document.error(entry.name.span(), message);
        let may_be_a_run = entry.has_keys_of_a_run() || self.has_program;
        if entry.expect.is_some() || !may_be_a_run {
            return Err(error("missing field `call`"));
        }
        if !self.has_program {
            return Err(error(
                "this case runs a program, but the starter has no `fn main`, or has several programs and no `default-run`",
            ));
        }
        let invocation = entry.invocation(self.document)?;
        let Some(stdout) = entry.stdout.clone() else {
            let has_status = entry.status.is_some();
            let question = BlankQuestion::Run { invocation, origin: self.origin, has_status };
            return Ok(WrittenCase::Blank(question));
        };
        let run = Run { invocation, stdout, status: entry.status.unwrap_or(0) };
        Ok(self.complete(entry, CaseKind::Run(run)))
    }

    fn complete(&self, entry: &CaseEntry, kind: CaseKind) -> WrittenCase {
        WrittenCase::Complete(Case {
            name: entry.name.get_ref().clone(),
            place: self.document.place(entry.name.span().start),
            origin: self.origin,
            is_unread: false,
            kind,
        })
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
