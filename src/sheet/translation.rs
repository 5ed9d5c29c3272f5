//! A sheet's own texts in other languages. In `fr.toml`, each key is a whole text and its value is the
//! French. So a text that is reworded shows up as untranslated.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::material::Material;
use crate::error::Result;
use crate::language::Language;

/// Stands for a part that varies, in a checker's reasons.
const HOLE: &str = "{}";

pub type Translations = BTreeMap<Language, Catalog>;

/// Each text, with its translation into one language.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Catalog(pub BTreeMap<String, String>);

/// An entry of a catalog that fits a reason. The greatest is the best: it has the longest pattern.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FittingEntry<'a> {
    pattern_length: usize,
    /// What the reason has in place of each hole.
    fillings: Vec<&'a str>,
    translation: &'a str,
}

/// A language may have a public file and a private one. An empty translation counts as none.
pub fn read(material: &Material) -> Result<Translations> {
    let mut translations = Translations::new();
    for language in Language::ALL {
        let name = format!("{}.toml", language.code());
        for path in [material.public(&name), material.private(&name)] {
            if !material.has(&path) {
                continue;
            }
            let Catalog(mut given) = material.document(&path)?.toml()?;
            given.retain(|_, translation| !translation.is_empty());
            let Catalog(known) = translations.entry(language).or_default();
            known.extend(given);
        }
    }
    Ok(translations)
}

impl Catalog {
    /// Gives `text` itself where there is no translation.
    pub fn translate(&self, text: &str) -> String {
        let Catalog(entries) = self;
        match entries.get(text) {
            Some(translation) => translation.clone(),
            None => text.to_owned(),
        }
    }

    /// Translates a checker's reason, whose varying parts are translated in turn. With the entry
    /// `"{} is free" = "{} est libre"`, the reason `x is free` becomes `x est libre`.
    pub fn translate_reason(&self, text: &str) -> String {
        let Catalog(entries) = self;
        if let Some(translation) = entries.get(text) {
            return translation.clone();
        }
        let fitting = entries.iter().filter_map(|(pattern, translation)| fit(pattern, translation, text));
        let Some(best) = fitting.max() else { return text.to_owned() };

        let mut fillings = best.fillings.into_iter();
        let mut pieces = best.translation.split(HOLE);
        let mut translated = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            if let Some(filling) = fillings.next() {
                translated += &self.translate_reason(filling);
            }
            translated += piece;
        }
        translated
    }
}

/// Matches `text` against a `pattern` with holes. `x is free` fits `{} is free`, with the filling `x`.
fn fit<'a>(pattern: &str, translation: &'a str, text: &'a str) -> Option<FittingEntry<'a>> {
    let pieces: Vec<&str> = pattern.split(HOLE).collect();
    // A pattern made of holes alone would fit its own fillings, without end.
    if pieces.iter().all(|piece| piece.is_empty()) {
        return None;
    }
    let [first, middle @ .., last] = &pieces[..] else { return None };
    let mut rest = text.strip_prefix(first)?.strip_suffix(last)?;
    let mut fillings = Vec::new();
    for piece in middle {
        let (filling, after) = rest.split_once(piece)?;
        fillings.push(filling);
        rest = after;
    }
    fillings.push(rest);
    Some(FittingEntry { pattern_length: pattern.len(), fillings, translation })
}
