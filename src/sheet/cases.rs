//! Case files: reads one into the sheet, or says what is wrong with it.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::document::Document;
use super::notation::Notation;
use super::signature::Type;
use super::{Blank, Case, Compare, Group, Judgement, Origin, Points, Question, Sheet, slug};
use crate::error::{Result, suggest};
use crate::language::say;
use crate::term::Term;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseFile {
    question: Spanned<String>,
    #[serde(default)]
    define: BTreeMap<Spanned<String>, Spanned<String>>,
    #[serde(rename = "group")]
    groups: Vec<GroupEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct GroupEntry {
    name: Spanned<String>,
    rule: Option<Spanned<String>>,
    points: Option<Points>,
    hint: Option<String>,
    generated: Option<u16>,
    #[serde(default)]
    functions: Vec<Spanned<String>>,
    #[serde(default, rename = "case")]
    cases: Vec<CaseEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseEntry {
    name: Spanned<String>,
    call: Spanned<String>,
    expect: Option<Spanned<String>>,
}

/// A student's file needs no question and no group.
#[derive(Deserialize)]
struct LooseFile {
    #[serde(default)]
    define: BTreeMap<Spanned<String>, Spanned<String>>,
    #[serde(default, rename = "group")]
    groups: Vec<GroupEntry>,
    #[serde(default, rename = "case")]
    cases: Vec<CaseEntry>,
}

pub(super) struct Reader<'a> {
    pub file: &'a str,
    pub document: &'a Document,
    pub origin: Origin,
    /// Whether naming a question is enough to make it exist.
    pub declares: bool,
    pub notation: Notation<'a>,
}

impl Reader<'_> {
    pub fn read_into(mut self, sheet: &mut Sheet) -> Result<()> {
        let file: CaseFile = self.document.toml()?;
        self.define(file.define)?;
        let id = file.question.get_ref();
        if self.declares && *id == slug(id) && sheet.questions.iter().all(|question| question.id != *id) {
            sheet.questions.push(Question {
                id: id.clone(),
                title: String::new(),
                optional: false,
                groups: Vec::new(),
            });
        }
        let Some(index) = sheet.questions.iter().position(|question| question.id == *id) else {
            let hint = suggest(id, sheet.questions.iter().map(|question| question.id.as_str()));
            return Err(self
                .document
                .error(file.question.span(), format!("unknown question `{id}`; {hint}")));
        };
        for entry in file.groups {
            entry.rule.as_ref().map(|rule| sheet.rule(rule, self.document)).transpose()?;
            let group = self.group(&entry, &mut sheet.questions[index])?;
            for case in &entry.cases {
                if let Some(read) = self.read_case(case, &sheet.compare, &mut sheet.blanks)? {
                    self.add(read, case, group)?;
                }
            }
        }
        Ok(())
    }

    pub fn read_loosely(mut self, compare: &Compare) -> Result<Vec<Case>> {
        let file: LooseFile = self.document.toml()?;
        self.define(file.define)?;
        let read = |entry: &CaseEntry| {
            let blank = || {
                self.document.error(
                    entry.name.span(),
                    say!("this case has no `expect`", "il manque `expect` à ce cas"),
                )
            };
            self.read_case(entry, compare, &mut Vec::new())?.ok_or_else(blank)
        };
        file.groups.iter().flat_map(|group| &group.cases).chain(&file.cases).map(read).collect()
    }

    fn define(&mut self, defines: BTreeMap<Spanned<String>, Spanned<String>>) -> Result<()> {
        let mut defines = Vec::from_iter(defines);
        defines.sort_by_key(|(name, _)| name.span().start);
        for (name, text) in defines {
            if !name.get_ref().starts_with(char::is_lowercase) {
                return Err(self
                    .document
                    .error(name.span(), "a defined name starts with a lower-case letter"));
            }
            let term = self.notation.term(text.get_ref());
            let term = term.map_err(|bad| self.document.error_in(&text, bad.span, &bad.message))?;
            self.notation.defines.insert(name.into_inner(), term);
        }
        Ok(())
    }

    /// A public file declares a group; a hidden file adds to one.
    fn group<'q>(&self, entry: &GroupEntry, question: &'q mut Question) -> Result<&'q mut Group> {
        let name = entry.name.get_ref();
        let fault = |message: String| Err(self.document.error(entry.name.span(), message));
        let known = question.groups.iter().position(|group| slug(&group.name) == slug(name));
        match (self.origin, known) {
            _ if entry.cases.is_empty() && entry.generated.unwrap_or(0) == 0 => {
                fault(format!("the group `{name}` has no case"))
            }
            (Origin::Public, Some(_)) => fault(format!("duplicate group `{name}` in {}", question.id)),
            (Origin::Public, None) if entry.points.is_none() && !question.optional => {
                fault(format!("the group `{name}` has no `points`"))
            }
            (Origin::Public, None) => {
                question.groups.push(Group {
                    name: name.clone(),
                    place: self.document.place(entry.name.span().start),
                    rule: entry.rule.clone().map(Spanned::into_inner),
                    points: entry.points.unwrap_or_default(),
                    hint: entry.hint.clone().unwrap_or_default(),
                    generated: entry.generated.unwrap_or(0),
                    functions: entry
                        .functions
                        .iter()
                        .map(|name| self.function(name))
                        .collect::<Result<_>>()?,
                    cases: Vec::new(),
                });
                Ok(question.groups.last_mut().expect("it was just added"))
            }
            (_, None) => {
                let hint = suggest(name, question.groups.iter().map(|group| group.name.as_str()));
                fault(format!("{} has no public group `{name}` for these hidden cases; {hint}", question.id))
            }
            _ if entry.points.is_some()
                || entry.hint.is_some()
                || entry.rule.is_some()
                || entry.generated.is_some()
                || !entry.functions.is_empty() =>
            {
                fault(
                    "a hidden file gives a group's name and cases; the rest belongs in the public file"
                        .to_owned(),
                )
            }
            (_, Some(index)) => Ok(&mut question.groups[index]),
        }
    }

    fn function(&self, name: &Spanned<String>) -> Result<String> {
        let function = self.notation.signature.constructor(name.get_ref(), &Type::Call);
        function
            .map(|function| function.tag.clone())
            .map_err(|message| self.document.error(name.span(), message))
    }

    /// `None` for a case without its `expect`, which goes to `blanks`.
    fn read_case(
        &self,
        entry: &CaseEntry,
        compare: &Compare,
        blanks: &mut Vec<Blank>,
    ) -> Result<Option<Case>> {
        let document = self.document;
        let call: Term = (self.notation.call(entry.call.get_ref()))
            .map_err(|bad| document.error_in(&entry.call, bad.span, &bad.message))?;
        let expect = match (&entry.expect, compare.is_checked(&call.to_string())) {
            (Some(expect), false) => (self.notation.answer(&call, expect.get_ref()))
                .map_err(|bad| document.error_in(expect, bad.span, &bad.message))?,
            (None, true) => Term::Any.to_string(),
            (Some(expect), true) => {
                return Err(
                    document.error(expect.span(), "the checker judges this function: remove `expect`")
                );
            }
            (None, false) => {
                let error = document
                    .error(entry.name.span(), "this case has no `expect`; `tme check --bless` fills it in");
                let (file, after) = (self.file.to_owned(), entry.call.span().end);
                blanks.push(Blank { file, after, call: call.to_string(), error });
                return Ok(None);
            }
        };
        Ok(Some(Case {
            name: entry.name.get_ref().clone(),
            place: document.place(entry.name.span().start),
            origin: self.origin,
            judgement: Judgement { call: call.to_string(), expect },
        }))
    }

    fn add(&self, case: Case, entry: &CaseEntry, group: &mut Group) -> Result<()> {
        if let Some(twin) = group
            .cases
            .iter()
            .find(|other| other.name == case.name || other.judgement.call == case.judgement.call)
        {
            let same = if twin.name == case.name { "name" } else { "call" };
            let message = format!("duplicate case `{}`: {} has the same {same}", case.name, twin.place);
            return Err(self.document.error(entry.name.span(), message));
        }
        group.cases.push(case);
        Ok(())
    }
}
