//! What `adjustments.toml` holds, and how it is read.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use unicode_normalization::UnicodeNormalization;

use super::amount::Amount;
use super::calls::Upheld;
use super::typing;
use crate::error::{Error, Result};
use crate::export::encoding;
use crate::files;
use crate::report::Change;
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
    pub everyone: ForEveryone,
    pub student: BTreeMap<Spanned<String>, Decision>,
}

/// The table `[everyone]`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ForEveryone {
    pub add: Option<Spanned<Amount>>,
    pub reason: String,
}

/// A table `[student.<id>]`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Decision {
    /// The file to grade.
    pub file: Option<Spanned<String>>,
    pub add: Option<Spanned<Amount>>,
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
    /// Says which encoding was assumed, if one was.
    pub warning: Option<String>,
    document: Document,
}

impl ForEveryone {
    pub fn change(&self) -> Change {
        adding(self.add.as_ref(), &self.reason)
    }
}

impl Decision {
    pub fn change(&self) -> Change {
        let set = self.set.clone().map(Spanned::into_inner);
        Change { set, ..adding(self.add.as_ref(), &self.reason) }
    }

    /// Whether it does more than give a reason.
    pub fn has_effect(&self) -> bool {
        self.add.is_some() || self.set.is_some() || self.needs_submission()
    }

    pub fn needs_submission(&self) -> bool {
        self.file.is_some() || !self.also.is_empty()
    }
}

fn adding(amount: Option<&Spanned<Amount>>, reason: &str) -> Change {
    let mut change = Change { reason: reason.to_owned(), ..Change::default() };
    match amount.map(Spanned::get_ref) {
        Some(Amount::Points(points)) => change.add = Some(*points),
        Some(Amount::Percent(percent)) => change.percent = Some(*percent),
        None => {}
    }
    change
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
        Adjustments { decisions: Decisions::default(), folder: PathBuf::new(), warning: None, document }
    }

    pub fn read(path: &Path) -> Result<Adjustments> {
        let decoded = encoding::decode(&files::read(path)?);
        // Unicode can write `é` as one character or as two. Ids use one, whatever the keyboard wrote.
        let text = decoded.text.nfc().collect();
        let document = Document { path: path.display().to_string(), text };
        let decisions = toml::from_str(&document.text).map_err(|bad| explained(&document, &bad))?;
        let folder = path.parent().unwrap_or(path).to_owned();
        Ok(Adjustments { decisions, folder, warning: decoded.warning(FILE), document })
    }

    pub fn of(&self, id: &str) -> Option<&Decision> {
        self.decisions.student.get(id)
    }

    pub fn is_partner(&self, id: &Spanned<String>) -> bool {
        self.leader_of(id.get_ref()).is_some()
    }

    /// The id of the one whose `also` names `partner`.
    pub fn leader_of(&self, partner: &str) -> Option<&String> {
        for (id, decision) in &self.decisions.student {
            if decision.also.iter().any(|named| named.get_ref() == partner) {
                return Some(id.get_ref());
            }
        }
        None
    }

    pub fn removes(&self, id: &str) -> bool {
        self.decisions.remove.iter().any(|removed| removed.get_ref() == id)
    }

    /// `path:line`
    pub fn place(&self, span: Range<usize>) -> String {
        self.document.place(span.start)
    }

    pub fn error(&self, span: Range<usize>, message: &str) -> Error {
        self.document.error(span, message)
    }
}

/// TOML's own message, unless the line has a slip for which there are plainer words.
fn explained(document: &Document, bad: &toml::de::Error) -> Error {
    let span = bad.span().unwrap_or(0..0);
    let text = &document.text;
    let line_start = text[..span.start].rfind('\n').map_or(0, |end_of_previous| end_of_previous + 1);
    let line = text[line_start..].lines().next().unwrap_or_default();
    let message = typing::slip(line).unwrap_or(bad.message().to_owned());
    document.error(span, message)
}

/// The name by which `drop` knows a group.
pub fn group_name(question: &str, group: &str) -> String {
    format!("{question}/{group}")
}

/// Whether two names are those of one group. `q2/all together` may be written `q2/all_together`.
pub fn is_same_group(one: &str, other: &str) -> bool {
    slug(one) == slug(other)
}
