//! What `adjustments.toml` holds, and how it is read.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use unicode_normalization::UnicodeNormalization;

use super::calls::Upheld;
use crate::error::{Error, Result};
use crate::sheet::document::Document;
use crate::sheet::{Points, slug};

pub const FILE: &str = "adjustments.toml";

/// The keys of the file. A `Spanned` value knows its place there, so that an error can show it.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Decisions {
    /// The groups that count for nobody, as `question/group`.
    pub drop: Vec<Spanned<String>>,
    /// The ids of stray rows.
    pub remove: Vec<Spanned<String>>,
    /// The findings that cost, whatever their default.
    pub uphold: Upheld,
    /// The calls of the findings that cost nothing.
    pub forgive: Vec<Spanned<String>>,
    pub student: BTreeMap<Spanned<String>, Decision>,
}

/// A table `[student.<id>]`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Decision {
    /// The file to grade.
    pub file: Option<Spanned<String>>,
    pub add: Option<Spanned<f64>>,
    pub set: Option<Spanned<Points>>,
    pub reason: String,
    /// The ids of the partners who get the same mark.
    pub also: Vec<Spanned<String>>,
}

/// The decisions, and the file that they come from.
pub struct Adjustments {
    pub decisions: Decisions,
    /// The folder that holds the file.
    pub folder: PathBuf,
    document: Document,
}

impl Decisions {
    /// The ids of all who get a partner's mark.
    pub fn partners(&self) -> impl Iterator<Item = &Spanned<String>> {
        self.student.values().flat_map(|decision| &decision.also)
    }
}

impl Adjustments {
    pub fn none() -> Adjustments {
        let document = Document { path: FILE.to_owned(), text: String::new() };
        Adjustments { decisions: Decisions::default(), folder: PathBuf::new(), document }
    }

    pub fn read(path: &Path) -> Result<Adjustments> {
        let mut document = Document::read(path)?;
        // Unicode can write `é` as one character or as two. Ids use one, whatever the keyboard wrote.
        document.text = document.text.nfc().collect();
        let decisions = document.toml()?;
        let folder = path.parent().unwrap_or(path).to_owned();
        Ok(Adjustments { decisions, folder, document })
    }

    pub fn of(&self, id: &str) -> Option<&Decision> {
        self.decisions.student.get(id)
    }

    /// `path:line`
    pub fn place(&self, span: Range<usize>) -> String {
        self.document.place(span.start)
    }

    pub fn error(&self, span: Range<usize>, message: &str) -> Error {
        self.document.error(span, message)
    }
}

/// The name by which `drop` knows a group.
pub fn group_name(question: &str, group: &str) -> String {
    format!("{question}/{group}")
}

/// Whether two names are those of one group. `q2/all together` may be written `q2/all_together`.
pub fn is_same_group(one: &str, other: &str) -> bool {
    slug(one) == slug(other)
}
