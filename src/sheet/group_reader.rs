//! Adds the groups of one case file to their question, or says what is wrong with them.

use toml::Spanned;

use super::case::{Blank, BlankQuestion, Case, CaseKind, Origin};
use super::case_file::{CaseEntry, CaseFile, GroupEntry};
use super::case_reader::{CaseReader, WrittenCase};
use super::compare_entry::function_tags;
use super::data::Sheet;
use super::lint::{Forbidden, Lint};
use super::question::{Group, Question};
use super::slug::slug;
use super::tests_named::Suite;
use crate::error::{Error, Result, suggest};

pub(super) struct GroupReader<'a> {
    /// The file's path in the course.
    pub path: &'a str,
    /// Whether naming a question is enough to make it exist.
    pub declares_questions: bool,
    pub cases: CaseReader<'a>,
    pub suite: Suite<'a>,
}

impl GroupReader<'_> {
    pub fn read_into(mut self, sheet: &mut Sheet) -> Result<()> {
        let file: CaseFile = self.cases.document.toml()?;
        self.cases.define(&file.define)?;
        let index = self.question_index(&file.question, &mut sheet.questions)?;
        for group_entry in &file.groups {
            if let Some(rule) = &group_entry.rule {
                sheet.rule(rule, self.cases.document)?;
            }
            let group = self.group(group_entry, &mut sheet.questions[index])?;
            self.add_tests(group_entry, group)?;
            for entry in &group_entry.cases {
                match self.cases.read(entry, &sheet.compare)? {
                    WrittenCase::Complete(case) => self.add(case, entry, group)?,
                    WrittenCase::Blank(question) => sheet.blanks.push(self.blank(entry, question)),
                }
            }
            self.add_lints(group_entry, group)?;
        }
        Ok(())
    }

    /// Finds the question that the file names, or adds it if the file may.
    fn question_index(&self, name: &Spanned<String>, questions: &mut Vec<Question>) -> Result<usize> {
        let id = name.get_ref();
        if let Some(index) = questions.iter().position(|question| question.id == *id) {
            return Ok(index);
        }
        let is_valid_id = *id == slug(id);
        if self.declares_questions && is_valid_id {
            let question =
                Question { id: id.clone(), title: String::new(), optional: false, groups: Vec::new() };
            questions.push(question);
            return Ok(questions.len() - 1);
        }
        let hint = suggest(id, questions.iter().map(|question| question.id.as_str()));
        Err(self.error(name, format!("unknown question `{id}`; {hint}")))
    }

    /// A public file declares a group, and a hidden file adds to one.
    fn group<'q>(&self, entry: &GroupEntry, question: &'q mut Question) -> Result<&'q mut Group> {
        if !entry.has_cases() && !entry.has_lints() {
            let name = entry.name.get_ref();
            return Err(self.error(&entry.name, format!("the group `{name}` has no case")));
        }
        if self.cases.origin == Origin::Public {
            self.new_group(entry, question)
        } else {
            self.earlier_group(entry, question)
        }
    }

    fn new_group<'q>(&self, entry: &GroupEntry, question: &'q mut Question) -> Result<&'q mut Group> {
        let name = entry.name.get_ref();
        if group_index(question, name).is_some() {
            return Err(self.error(&entry.name, format!("duplicate group `{name}` in {}", question.id)));
        }
        if entry.points.is_none() && !question.optional {
            return Err(self.error(&entry.name, format!("the group `{name}` has no `points`")));
        }
        question.groups.push(Group {
            name: name.clone(),
            place: self.cases.document.place(entry.name.span().start),
            rule: entry.rule.clone().map(Spanned::into_inner),
            points: entry.points.unwrap_or_default(),
            hint: entry.hint.clone().unwrap_or_default(),
            is_partial: entry.partial.unwrap_or(false),
            has_lints_alone: !entry.has_cases(),
            generated: entry.generated.unwrap_or(0),
            functions: function_tags(&entry.functions, self.cases.notation.signature, self.cases.document)?,
            defines: self.cases.notation.defines.clone(),
            cases: Vec::new(),
        });
        Ok(question.groups.last_mut().expect("it was just added"))
    }

    fn earlier_group<'q>(&self, entry: &GroupEntry, question: &'q mut Question) -> Result<&'q mut Group> {
        let name = entry.name.get_ref();
        let Some(index) = group_index(question, name) else {
            let hint = suggest(name, question.groups.iter().map(|group| group.name.as_str()));
            let message =
                format!("{} has no public group `{name}` for these hidden cases; {hint}", question.id);
            return Err(self.error(&entry.name, message));
        };
        if entry.has_settings() {
            let message = "a hidden file gives a group's name and cases; the rest belongs in the public file";
            return Err(self.error(&entry.name, message));
        }
        question.groups[index].has_lints_alone = false;
        Ok(&mut question.groups[index])
    }

    /// No two cases of a group may have the same name, or the same call.
    fn add(&self, case: Case, entry: &CaseEntry, group: &mut Group) -> Result<()> {
        for other in &group.cases {
            let has_same_name = other.name == case.name;
            let has_same_call = case.call().is_some() && other.identity() == case.identity();
            if has_same_name || has_same_call {
                let same = if has_same_name { "name" } else { "call" };
                let message = format!("duplicate case `{}`: {} has the same {same}", case.name, other.place);
                return Err(self.error(&entry.name, message));
            }
        }
        group.cases.push(case);
        Ok(())
    }

    /// A test that a hidden file names is hidden, even if students have its text.
    fn add_tests(&self, entry: &GroupEntry, group: &mut Group) -> Result<()> {
        for test in self.suite.matching(&entry.tests, self.cases.document)? {
            if group.cases.iter().all(|other| other.name != test.name) {
                let origin = if self.cases.origin == Origin::Hidden { Origin::Hidden } else { test.origin };
                group.cases.push(Case { origin, ..test.clone() });
            }
        }
        Ok(())
    }

    /// Each of its `lints` is a case, and its whole `forbid` is one more.
    fn add_lints(&self, entry: &GroupEntry, group: &mut Group) -> Result<()> {
        let document = self.cases.document;
        for name in &entry.lints {
            self.add_lint(Lint::read(name, document)?, name, group)?;
        }
        let Some(first) = entry.forbid.first() else { return Ok(()) };
        let mut forbidden = Vec::new();
        for name in &entry.forbid {
            forbidden.push(Forbidden::read(name, document)?);
        }
        self.add_lint(Lint::Forbid(forbidden), first, group)
    }

    fn add_lint(&self, lint: Lint, written: &Spanned<String>, group: &mut Group) -> Result<()> {
        let name = lint.name().to_owned();
        if let Some(other) = group.cases.iter().find(|other| other.name == name) {
            let message = format!("duplicate case `{name}`: {} has the same name", other.place);
            return Err(self.error(written, message));
        }
        let place = self.cases.document.place(written.span().start);
        group.cases.push(Case {
            name,
            place,
            origin: Origin::Public,
            is_unread: false,
            kind: CaseKind::Lint(lint),
        });
        Ok(())
    }

    fn blank(&self, entry: &CaseEntry, question: BlankQuestion) -> Blank {
        let (key, after) = match &entry.call {
            Some(call) => ("expect", call.span().end),
            None => ("stdout", entry.end_of_input()),
        };
        let error =
            self.error(&entry.name, format!("this case has no `{key}`; `tme check --bless` fills it in"));
        Blank { file: self.path.to_owned(), after, question, error }
    }

    fn error(&self, marked: &Spanned<String>, message: impl AsRef<str>) -> Error {
        self.cases.document.error(marked.span(), message)
    }
}

/// Two names that would give their tests the same name are those of one group.
fn group_index(question: &Question, name: &str) -> Option<usize> {
    question.groups.iter().position(|group| slug(&group.name) == slug(name))
}
