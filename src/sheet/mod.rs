//! A sheet as data: its questions, groups and cases. Nothing here runs any code.

mod cases;
mod compare;
pub mod course;
pub mod document;
mod manifest;
mod notation;
mod points;
pub mod signature;

use std::collections::BTreeMap;

pub use compare::Compare;
pub use manifest::{Budget, Manifest};
pub use notation::{DIVERGES, Notation};
pub use points::Points;

use crate::error::Result;
use crate::term::Term;
use course::Material;
use signature::Signature;

#[derive(Debug, Clone)]
pub struct Sheet {
    pub name: String,
    pub title: String,
    pub budget: Budget,
    pub compare: Compare,
    pub signature: Signature,
    /// The text of each rule, by name.
    pub rules: BTreeMap<String, String>,
    pub questions: Vec<Question>,
}

#[derive(Debug, Clone)]
pub struct Question {
    pub id: String,
    pub title: String,
    /// Reported, but outside the mark.
    pub optional: bool,
    pub groups: Vec<Group>,
}

/// Cases that earn their points together.
#[derive(Debug, Clone)]
pub struct Group {
    pub name: String,
    pub place: String,
    pub rule: Option<String>,
    pub points: Points,
    pub hint: String,
    pub cases: Vec<Case>,
}

/// Terms are kept printed: that is how they are sent, compared and shown.
#[derive(Debug, Clone)]
pub struct Case {
    pub name: String,
    /// `file:line`
    pub place: String,
    pub origin: Origin,
    pub call: String,
    pub expect: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Public,
    Hidden,
}

impl Sheet {
    /// Reads and checks all the case files. `quote` is the sheet's own parser.
    pub fn load(
        material: &Material,
        signature: Signature,
        quote: &dyn Fn(&str) -> Result<Term, String>,
    ) -> Result<Sheet> {
        let document = material.document(&material.public("sheet.toml"))?;
        let manifest = Manifest::read(&document)?;
        let notation = || Notation { signature: &signature, quote, defines: BTreeMap::new() };
        let question = |entry: &manifest::QuestionEntry| Question {
            id: entry.id.get_ref().clone(),
            title: entry.title.clone(),
            optional: entry.optional,
            groups: Vec::new(),
        };
        let mut sheet = Sheet {
            name: material.name.clone(),
            title: manifest.title,
            budget: manifest.limits.budget(),
            compare: Compare::read(&manifest.compare, &document, &notation())?,
            signature: signature.clone(),
            rules: manifest.rules,
            questions: manifest.questions.iter().map(question).collect(),
        };
        for (origin, folder) in
            [(Origin::Public, material.public("cases/")), (Origin::Hidden, material.private("hidden/"))]
        {
            for path in material.paths(folder, ".toml") {
                let document = &material.document(path)?;
                cases::Reader { document, origin, notation: notation() }.read_into(&mut sheet)?;
            }
        }
        for (entry, question) in manifest.questions.iter().zip(&sheet.questions) {
            let (id, sum) = (&question.id, question.groups.iter().map(|group| group.points).sum::<Points>());
            let fault = if question.groups.is_empty() {
                format!("no file in {} has cases for {id}", material.public("cases/"))
            } else if sum != entry.points {
                let terms =
                    question.groups.iter().map(|group| format!("\n  {}: {}", group.place, group.points));
                format!(
                    "the points of {id}'s groups add up to {sum}, not {}:{}",
                    entry.points,
                    String::from_iter(terms)
                )
            } else {
                continue;
            };
            return Err(document.error(entry.id.span(), fault));
        }
        Ok(sheet)
    }

    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.questions.iter().flat_map(|question| &question.groups)
    }
}

/// The function that a printed call names.
pub fn function(call: &str) -> &str {
    call.split_once(' ').map_or(call, |(function, _)| function)
}

/// A name as it appears in a test's name.
pub fn slug(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}
