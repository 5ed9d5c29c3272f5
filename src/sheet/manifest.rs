//! `sheet.toml`: questions, points, limits and rules.

use std::collections::BTreeMap;
use std::num::NonZeroU16;
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;

use super::document::Document;
use super::material::Material;
use super::{Points, slug};
use crate::error::Result;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub title: Option<String>,
    points: Option<Spanned<Points>>,
    pub notation: Option<super::Style>,
    pub partial_build: Option<bool>,
    #[serde(default)]
    pub build_penalty: Points,
    #[serde(default)]
    pub quote_answers: bool,
    #[serde(default)]
    pub limits: Limits,
    #[serde(default)]
    pub compare: CompareEntry,
    #[serde(default)]
    pub rules: BTreeMap<String, String>,
    #[serde(default)]
    pub checks: BTreeMap<String, String>,
    #[serde(default)]
    pub language: crate::language::Language,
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

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct CompareEntry {
    pub ignore: Vec<Spanned<String>>,
    pub sets: Vec<Spanned<String>>,
    pub diverges: Vec<Spanned<String>>,
    pub checked: Vec<Spanned<String>>,
    pub checker_uses: Vec<Spanned<String>>,
    pub tolerance: Option<Spanned<f64>>,
}

/// What one call may use.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    #[serde(default = "default::<1000>")]
    time_ms: NonZeroU16,
    #[serde(default = "default::<16>")]
    stack_mib: NonZeroU16,
    #[serde(default = "default::<128>")]
    memory_mib: NonZeroU16,
    #[serde(default = "default::<256>")]
    answer_kib: NonZeroU16,
}

fn default<const N: u16>() -> NonZeroU16 {
    const { NonZeroU16::new(N).unwrap() }
}

impl Default for Limits {
    fn default() -> Limits {
        toml::from_str("").expect("every limit has a default")
    }
}

/// [`Limits`] in plain units.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    pub time: Duration,
    pub stack: usize,
    pub memory: usize,
    pub answer: usize,
}

impl Limits {
    pub fn budget(self) -> Budget {
        Budget {
            time: Duration::from_millis(self.time_ms.get().into()),
            stack: usize::from(self.stack_mib.get()) << 20,
            memory: usize::from(self.memory_mib.get()) << 20,
            answer: usize::from(self.answer_kib.get()) << 10,
        }
    }
}

impl Manifest {
    /// Without the file, or without questions in it, the questions are those that the cases name.
    pub fn read(material: &Material) -> Result<(Manifest, Document)> {
        let path = material.public("sheet.toml");
        let document = if material.has(&path) {
            material.document(&path)?
        } else {
            Document { path, text: String::new() }
        };
        let manifest: Manifest = document.toml()?;
        for (index, question) in manifest.questions.iter().enumerate() {
            let id = question.id.get_ref();
            let fault = if id.is_empty() || *id != slug(id) {
                "a question's id is made of lower-case letters, digits and `_`".to_owned()
            } else if manifest.questions[..index].iter().any(|earlier| earlier.id.get_ref() == id) {
                format!("duplicate question `{id}`")
            } else if question.optional != (question.points == Points::ZERO) {
                format!("`{id}` needs either `points` or `optional = true`")
            } else {
                continue;
            };
            return Err(document.error(question.id.span(), fault));
        }
        let sum: Points = manifest.questions.iter().map(|question| question.points).sum();
        if let Some(total) =
            manifest.points.as_ref().filter(|total| sum != *total.get_ref() && !manifest.questions.is_empty())
        {
            let message = format!("the questions' points add up to {sum}, not {}", total.get_ref());
            return Err(document.error(total.span(), message));
        }
        Ok((manifest, document))
    }
}
