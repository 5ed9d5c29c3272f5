//! `adjustments.toml`: the instructor's decisions. It is read at each grading and merge, and never written.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use unicode_normalization::UnicodeNormalization;

use crate::error::{Error, Result, suggest};
use crate::sheet::document::Document;
use crate::sheet::{Points, slug};

pub const FILE: &str = "adjustments.toml";

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Decisions {
    /// Groups, as `question/group`.
    pub drop: Vec<Spanned<String>>,
    /// Stray rows.
    pub remove: Vec<Spanned<String>>,
    pub student: BTreeMap<Spanned<String>, Decision>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Decision {
    pub file: Option<Spanned<String>>,
    pub add: Option<Spanned<f64>>,
    pub set: Option<Spanned<Points>>,
    pub reason: String,
    pub also: Vec<Spanned<String>>,
}

pub struct Adjustments {
    pub decisions: Decisions,
    /// That of the file.
    pub folder: PathBuf,
    document: Document,
}

/// What the decisions may name.
pub struct Known<'a> {
    pub ids: BTreeSet<&'a str>,
    /// Each as [`group_name`] gives it.
    pub groups: BTreeSet<String>,
    pub max_score: Points,
}

pub fn group_name(question: &str, group: &str) -> String {
    format!("{question}/{group}")
}

/// Whether two names are those of one group. `q2/all together` may be written `q2/all_together`.
pub fn is_same_group(one: &str, other: &str) -> bool {
    slug(one) == slug(other)
}

impl Adjustments {
    pub fn none() -> Adjustments {
        let document = Document { path: FILE.to_owned(), text: String::new() };
        Adjustments { decisions: Decisions::default(), folder: PathBuf::new(), document }
    }

    pub fn read(path: &Path) -> Result<Adjustments> {
        let mut document = Document::read(path)?;
        // Ids are in this form, whatever the keyboard wrote.
        document.text = document.text.nfc().collect();
        Ok(Adjustments {
            decisions: document.toml()?,
            folder: path.parent().unwrap_or(path).to_owned(),
            document,
        })
    }

    pub fn of(&self, id: &str) -> Option<&Decision> {
        self.decisions.student.get(id)
    }

    pub fn error(&self, span: Range<usize>, message: &str) -> Error {
        self.document.error(span, message)
    }

    pub fn check(&self, known: &Known<'_>) -> Result<()> {
        let Decisions { drop, remove, student } = &self.decisions;
        // No group is known where no submission ran.
        let is_unknown = |name: &&Spanned<String>| {
            !known.groups.is_empty() && !known.groups.iter().any(|group| is_same_group(group, name.get_ref()))
        };
        if let Some(name) = drop.iter().find(is_unknown) {
            let hint = nearest(name.get_ref(), known.groups.iter().map(String::as_str));
            return Err(
                self.error(name.span(), &format!("the sheet has no group `{}`; {hint}", name.get_ref()))
            );
        }
        let partners = self.partners(known)?;
        let unknown = |id: &&Spanned<String>| !known.ids.contains(id.get_ref().as_str());
        if let Some(id) =
            remove.iter().chain(student.keys().filter(|id| !partners.contains(id.get_ref()))).find(unknown)
        {
            return Err(self.unknown_id(id, known));
        }
        for (id, Decision { add, set, also, .. }) in student {
            let (span, fault) = match (add, set) {
                (Some(add), Some(_)) => (add.span(), "give either `add` or `set`, not both".to_owned()),
                (Some(add), _) if Points::try_from(add.get_ref().abs()).is_err() => {
                    (add.span(), "`add` is a number with at most two decimals".to_owned())
                }
                (_, Some(set)) if *set.get_ref() > known.max_score => {
                    (set.span(), format!("the sheet is marked out of {}", known.max_score))
                }
                _ if remove.contains(id) => (id.span(), "this row is also in `remove`".to_owned()),
                _ if partners.contains(id.get_ref()) && !also.is_empty() => (
                    id.span(),
                    "this student gets a partner's mark: list all the partners under the one who handed in"
                        .to_owned(),
                ),
                _ => continue,
            };
            return Err(self.error(span, &fault));
        }
        Ok(())
    }

    /// A partner need not have handed in anything, so only a near miss of an id is taken for a slip.
    fn partners(&self, known: &Known<'_>) -> Result<BTreeSet<&String>> {
        let mut partners = BTreeSet::new();
        let digits = |id: &str| String::from_iter(id.chars().filter(char::is_ascii_digit));
        for partner in self.decisions.student.values().flat_map(|decision| &decision.also) {
            let id = partner.get_ref();
            let alike = Vec::from_iter(known.ids.iter().copied().filter(|other| digits(other) == digits(id)));
            if !known.ids.contains(id.as_str())
                && !similar::get_close_matches(id.as_str(), &alike, 1, 0.85).is_empty()
            {
                return Err(self.unknown_id(partner, known));
            }
            if !partners.insert(id) {
                return Err(self.error(partner.span(), &format!("`{id}` is already someone's partner")));
            }
        }
        Ok(partners)
    }

    fn unknown_id(&self, id: &Spanned<String>, known: &Known<'_>) -> Error {
        let hint = nearest(id.get_ref(), known.ids.iter().copied());
        self.error(id.span(), &format!("no submission has the id `{}`; {hint}", id.get_ref()))
    }
}

/// A class is too long a list for a message, so the nearest name is given however far it is.
pub fn nearest<'a>(unknown: &str, known: impl Iterator<Item = &'a str>) -> String {
    match similar::get_close_matches(unknown, &Vec::from_iter(known), 1, 0.0)[..] {
        [nearest] => format!("the nearest is `{nearest}`"),
        _ => suggest(unknown, []),
    }
}

/// The lines to paste for `id`, with `lines` under its heading.
pub fn to_paste(id: &str, lines: &str) -> String {
    let is_bare = id.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    format!("[student.{}]\n{lines}", if is_bare { id.to_owned() } else { quoted(id) })
}

pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
