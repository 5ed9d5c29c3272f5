//! A sheet's own texts in other languages. `fr.toml` gives the French for each, by the text itself, so
//! a text that is reworded is seen to lack its translation.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::material::Material;
use crate::error::Result;
use crate::language::Language;

/// Stands for a part that varies, in a checker's reasons.
const HOLE: &str = "{}";

pub type Translations = BTreeMap<Language, Catalog>;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Catalog(pub BTreeMap<String, String>);

pub fn read(material: &Material) -> Result<Translations> {
    let mut translations = Translations::new();
    for language in Language::ALL {
        let name = format!("{}.toml", language.code());
        for path in [material.public(&name), material.private(&name)].iter().filter(|path| material.has(path))
        {
            let Catalog(texts) = material.document(path)?.toml()?;
            let given = texts.into_iter().filter(|(_, translation)| !translation.is_empty());
            translations.entry(language).or_default().0.extend(given);
        }
    }
    Ok(translations)
}

impl Catalog {
    /// `text` itself where there is no translation.
    pub fn translate(&self, text: &str) -> String {
        self.0.get(text).map_or(text, String::as_str).to_owned()
    }

    /// The same for a checker's reason, whose varying parts are translated in turn.
    pub fn translate_reason(&self, text: &str) -> String {
        if self.0.contains_key(text) {
            return self.translate(text);
        }
        let patterns = self
            .0
            .iter()
            .filter(|(pattern, _)| pattern.contains(HOLE) && !pattern.replace(HOLE, "").is_empty());
        let fitting =
            patterns.filter_map(|(pattern, other)| Some((pattern.len(), holes(pattern, text)?, other)));
        let Some((_, holes, other)) = fitting.max() else { return text.to_owned() };
        let mut holes = holes.into_iter().map(|hole| self.translate_reason(hole));
        let mut pieces = other.split(HOLE);
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |whole, piece| whole + &holes.next().unwrap_or_default() + piece)
    }
}

/// What `text` has in place of each hole of `pattern`.
fn holes<'t>(pattern: &str, text: &'t str) -> Option<Vec<&'t str>> {
    let pieces = Vec::from_iter(pattern.split(HOLE));
    let [first, middle @ .., last] = &pieces[..] else { return None };
    let (mut rest, mut holes) = (text.strip_prefix(first)?.strip_suffix(last)?, Vec::new());
    for piece in middle {
        let hole;
        (hole, rest) = rest.split_once(piece)?;
        holes.push(hole);
    }
    holes.push(rest);
    Some(holes)
}
