//! `sheet.toml`: questions, points, limits and rules.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::compare_entry::CompareEntry;
use super::document::Document;
use super::limits::Limits;
use super::material::Material;
use super::points::Points;
use super::slug::slug;
use super::value::Style;
use crate::error::Result;
use crate::language::Language;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub title: Option<String>,
    points: Option<Spanned<Points>>,
    pub notation: Option<Style>,
    pub partial_build: Option<bool>,
    #[serde(default)]
    pub build_penalty: Points,
    #[serde(default)]
    pub quote_answers: bool,
    #[serde(default)]
    #[allow(dead_code, reason = "a handout is told how to build")]
    pub optimise: bool,
    /// The files under `src/` that are not the student's to change.
    #[serde(default)]
    #[allow(dead_code, reason = "a handout is told whose each file is")]
    pub fixed: Vec<Spanned<String>>,
    #[serde(default)]
    pub limits: Limits,
    #[serde(default)]
    pub compare: CompareEntry,
    #[serde(default)]
    pub rules: BTreeMap<String, String>,
    #[serde(default)]
    pub checks: BTreeMap<String, String>,
    #[serde(default)]
    pub language: Language,
    #[serde(default, rename = "question")]
    pub(super) questions: Vec<QuestionEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct QuestionEntry {
    pub id: Spanned<String>,
    pub title: String,
    #[serde(default)]
    pub points: Points,
    #[serde(default)]
    pub optional: bool,
}

impl Manifest {
    /// Gives the file's text too, for later messages. A missing file is read as an empty one.
    pub fn read(material: &Material) -> Result<(Manifest, Document)> {
        let path = material.public("sheet.toml");
        let document = if material.has(&path) {
            material.document(&path)?
        } else {
            Document { path, text: String::new() }
        };
        let manifest: Manifest = document.toml()?;
        manifest.require_valid_questions(&document)?;
        manifest.require_right_total(&document)?;
        Ok((manifest, document))
    }

    fn require_valid_questions(&self, document: &Document) -> Result<()> {
        for (index, question) in self.questions.iter().enumerate() {
            if let Some(fault) = question.fault(&self.questions[..index]) {
                return Err(document.error(question.id.span(), fault));
            }
        }
        Ok(())
    }

    fn require_right_total(&self, document: &Document) -> Result<()> {
        let Some(total) = &self.points else { return Ok(()) };
        let sum: Points = self.questions.iter().map(|question| question.points).sum();
        if self.questions.is_empty() || sum == *total.get_ref() {
            return Ok(());
        }
        let message = format!("the questions' points add up to {sum}, not {}", total.get_ref());
        Err(document.error(total.span(), message))
    }
}

impl QuestionEntry {
    fn fault(&self, earlier: &[QuestionEntry]) -> Option<String> {
        let id = self.id.get_ref();
        if id.is_empty() || *id != slug(id) {
            return Some("a question's id is made of lower-case letters, digits and `_`".to_owned());
        }
        if earlier.iter().any(|other| other.id.get_ref() == id) {
            return Some(format!("duplicate question `{id}`"));
        }
        let has_points = self.points > Points::ZERO;
        let has_both = has_points && self.optional;
        let has_neither = !has_points && !self.optional;
        if has_both || has_neither {
            return Some(format!("`{id}` needs either `points` or `optional = true`"));
        }
        None
    }
}
