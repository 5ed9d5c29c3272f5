//! A sheet as data: its questions, groups and cases. Nothing here runs any code.

mod cases;
mod compare;
pub mod document;
mod manifest;
mod material;
mod notation;
mod points;
mod rust_style;
pub mod signature;
pub mod smaller;
pub mod translation;
pub mod value;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use toml::Spanned;

pub use compare::{Compare, loosely};
pub use manifest::{Budget, Manifest};
pub use notation::{DIVERGES, Notation, PANICS, Readers, spelled};
pub use points::Points;
pub use value::Style;

use crate::error::{Error, Result, suggest};
use crate::language::Language;
use crate::term::Term;
use document::Document;
pub use material::Material;
use signature::{Signature, Type};

#[derive(Debug, Clone)]
pub struct Sheet {
    pub name: String,
    pub title: String,
    pub budget: Budget,
    pub compare: Compare,
    pub signature: Signature,
    pub style: Style,
    /// Whether generated cases come from the types, and not from a `generate.rs`.
    pub draws_from_types: bool,
    /// Whether it has a concrete syntax, in which not every string is a name.
    pub has_syntax: bool,
    /// The text of each rule, by name.
    pub rules: BTreeMap<String, String>,
    /// What must be checked where a rule does not apply, and what a checker wants of a function.
    pub checks: BTreeMap<String, String>,
    /// That of its own texts.
    #[allow(dead_code, reason = "only `tme check` reads it")]
    pub language: Language,
    pub translations: translation::Translations,
    pub questions: Vec<Question>,
    /// Whether code that does not compile is repaired.
    pub partial_build: bool,
    /// What that costs, beyond the code that is cut.
    pub build_penalty: Points,
    /// Whether feedback shows answers in concrete syntax even where the call has none.
    pub quote_answers: bool,
    /// Equal for two sheets that mark alike. It is set once the generated cases are in.
    pub digest: String,
    pub mistakes: Vec<Mistake>,
    /// The cases that have no `expect` yet.
    pub blanks: Vec<Blank>,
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
    /// How many generated cases it asks for.
    pub generated: u16,
    /// The functions that those may call, if it says.
    #[allow(dead_code, reason = "a handout draws no call")]
    pub functions: Vec<String>,
    pub cases: Vec<Case>,
}

#[derive(Debug, Clone)]
pub struct Case {
    pub name: String,
    /// `file:line`
    pub place: String,
    pub origin: Origin,
    pub judgement: Judgement,
}

/// A call and its answer. Terms are kept printed: that is how they are sent, compared and shown.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Judgement {
    pub call: String,
    pub expect: String,
}

impl Judgement {
    /// False for a call that diverges or panics, which has no derivation.
    pub fn has_value(&self) -> bool {
        self.expect != DIVERGES && self.expect != PANICS
    }
}

/// A wrong solution that has a name, as a student is told of it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Mistake {
    pub name: String,
    /// The rule that it breaks.
    pub rule: Option<String>,
    pub explanation: String,
}

/// A case that waits for `tme check --bless`.
#[derive(Debug, Clone)]
#[allow(dead_code, reason = "a handout reads only the error")]
pub struct Blank {
    /// Its path in the course, and the offset at which its `call` ends.
    pub file: String,
    pub after: usize,
    pub call: String,
    error: Error,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Public,
    Hidden,
    Generated,
}

impl Sheet {
    /// Reads and checks all the case files.
    pub fn load(material: &Material, signature: &Signature, readers: Readers<'_>) -> Result<Sheet> {
        let (manifest, document) = Manifest::read(material)?;
        let style = manifest.notation.unwrap_or(if material.has(&material.public("api.rs")) {
            Style::Ocaml
        } else {
            Style::Rust
        });
        let notation = || Notation { signature, style, readers, defines: BTreeMap::new() };
        let question = |entry: &manifest::QuestionEntry| Question {
            id: entry.id.get_ref().clone(),
            title: entry.title.clone(),
            optional: entry.optional,
            groups: Vec::new(),
        };
        let mut sheet = Sheet {
            name: material.name.clone(),
            title: manifest.title.unwrap_or_else(|| material.name.clone()),
            style,
            draws_from_types: !material.has(&material.private("generate.rs")),
            has_syntax: material.has(&material.private("syntax.rs"))
                || material.has(&material.public("syntax.rs")),
            budget: manifest.limits.budget(),
            compare: Compare::read(&manifest.compare, &document, &notation())?,
            signature: signature.clone(),
            rules: manifest.rules,
            checks: manifest.checks,
            language: manifest.language,
            translations: translation::read(material)?,
            questions: manifest.questions.iter().map(question).collect(),
            partial_build: manifest.partial_build.unwrap_or(true),
            build_penalty: manifest.build_penalty,
            quote_answers: manifest.quote_answers,
            digest: String::new(),
            mistakes: Vec::new(),
            blanks: Vec::new(),
        };
        for (origin, folder) in
            [(Origin::Public, material.public("cases/")), (Origin::Hidden, material.private("hidden/"))]
        {
            for path in material.paths(folder, ".toml") {
                let document = &material.document(path)?;
                let declares = manifest.questions.is_empty() && origin == Origin::Public;
                cases::Reader { file: path, document, origin, declares, notation: notation() }
                    .read_into(&mut sheet)?;
            }
        }
        if sheet.questions.is_empty() {
            return Err(Error::new(format!("{} has no case file", material.public("cases/"))));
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
        if !material.has(&material.private("solution.rs")) {
            sheet.without_generated();
        }
        Ok(sheet)
    }

    /// The cases of a student's own file, whatever its groups and their points.
    pub fn own_cases(&self, document: &Document, readers: Readers<'_>) -> Result<Vec<Case>> {
        let notation = self.notation(readers);
        cases::Reader { file: &document.path, document, origin: Origin::Public, declares: false, notation }
            .read_loosely(&self.compare)
    }

    pub fn notation<'a>(&'a self, readers: Readers<'a>) -> Notation<'a> {
        Notation { signature: &self.signature, style: self.style, readers, defines: BTreeMap::new() }
    }

    /// As a handout has it.
    pub fn without_generated(&mut self) {
        self.questions
            .iter_mut()
            .flat_map(|question| &mut question.groups)
            .for_each(|group| group.generated = 0);
    }

    pub fn require_expectations(&self) -> Result<()> {
        self.blanks.first().map_or(Ok(()), |blank| Err(blank.error.clone()))
    }

    /// A rule's name is free only while the sheet lists no rules.
    pub fn rule(&self, name: &Spanned<String>, document: &Document) -> Result<String> {
        let rule = name.get_ref();
        if self.rules.is_empty() || self.rules.contains_key(rule) {
            return Ok(rule.clone());
        }
        let hint = suggest(rule, self.rules.keys().map(String::as_str));
        Err(document.error(name.span(), format!("unknown rule `{rule}`; {hint}")))
    }

    /// A call in the sheet's notation.
    pub fn written_call(&self, call: &str) -> String {
        self.written(call, &Type::Call)
    }

    /// An answer to `call` in the sheet's notation. What is no term is left as it is.
    pub fn written_answer(&self, call: &str, answer: &str) -> String {
        self.written(answer, self.signature.answer(call))
    }

    fn written(&self, text: &str, of: &Type) -> String {
        let term: Option<Term> = (self.style == Style::Rust).then(|| text.parse().ok()).flatten();
        term.map_or_else(|| spelled(text).to_owned(), |term| self.signature.in_rust(&term, of))
    }

    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.questions.iter().flat_map(|question| &question.groups)
    }

    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        self.groups().flat_map(|group| &group.cases)
    }
}

impl Group {
    /// Adds cases that were drawn. In a handout they are public, and numbered.
    pub fn add_drawn(&mut self, judgements: Vec<Judgement>, origin: Origin) {
        let case = |(rank, judgement): (u16, _)| {
            let name = if origin == Origin::Generated { "generated".to_owned() } else { rank.to_string() };
            Case { name, place: self.place.clone(), origin, judgement }
        };
        self.cases.extend((1..).zip(judgements).map(case));
    }
}

/// The function that a printed call names.
pub fn function(call: &str) -> &str {
    call.split_once(' ').map_or(call, |(function, _)| function)
}

/// Whether a printed answer is the `Err` of a `Result`.
pub fn is_error(answer: &str) -> bool {
    answer.starts_with("Error ")
}

/// A name as it appears in a test's name.
pub fn slug(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}
