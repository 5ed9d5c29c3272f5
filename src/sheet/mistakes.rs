//! `mistakes.toml`: wrong and right solutions, each written as edits of the reference.

use serde::Deserialize;
use toml::Spanned;

use super::Sheet;
use super::course::Material;
use super::document::Document;
use crate::error::Result;

/// A wrong solution that has a name.
#[derive(Debug, Clone)]
pub struct Mistake {
    pub name: String,
    /// The rule that it breaks.
    pub rule: Option<String>,
    pub explanation: String,
    /// An edit that no longer applies spoils this mistake alone.
    pub source: Result<String>,
}

/// A right solution other than the reference.
#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "instructor"), expect(dead_code, reason = "only `tme check` grades them"))]
pub struct Variant {
    pub name: String,
    pub source: Result<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MistakeFile {
    #[serde(default, rename = "mistake")]
    mistakes: Vec<MistakeEntry>,
    #[serde(default, rename = "variant")]
    variants: Vec<VariantEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MistakeEntry {
    name: Spanned<String>,
    rule: Option<Spanned<String>>,
    explanation: String,
    #[serde(rename = "edit")]
    edits: Vec<Edit>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct VariantEntry {
    name: Spanned<String>,
    #[serde(rename = "edit")]
    edits: Vec<Edit>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Edit {
    find: Spanned<String>,
    replace: String,
}

pub(super) fn read_into(material: &Material, sheet: &mut Sheet) -> Result<()> {
    let path = material.private("mistakes.toml");
    if !material.has(&path) {
        return Ok(());
    }
    let document = material.document(&path)?;
    let file: MistakeFile = document.toml()?;
    let names: Vec<_> = (file.mistakes.iter().map(|entry| &entry.name))
        .chain(file.variants.iter().map(|entry| &entry.name))
        .collect();
    if let Some((_, twin)) = names.iter().enumerate().find(|(index, name)| names[..*index].contains(name)) {
        return Err(document.error(twin.span(), format!("duplicate name `{}`", twin.get_ref())));
    }
    let solution = material.document(&material.private("solution.rs"))?.text;
    let edited =
        |edits: &[Edit]| edits.iter().try_fold(solution.clone(), |text, edit| edit.apply(text, &document));
    for entry in file.mistakes {
        sheet.mistakes.push(Mistake {
            name: entry.name.into_inner(),
            rule: entry.rule.map(|rule| sheet.rule(&rule, &document)).transpose()?,
            explanation: entry.explanation,
            source: edited(&entry.edits),
        });
    }
    let variant =
        |entry: VariantEntry| Variant { source: edited(&entry.edits), name: entry.name.into_inner() };
    sheet.variants.extend(file.variants.into_iter().map(variant));
    Ok(())
}

impl Edit {
    /// Whitespace is ignored, so that reformatting the reference breaks few edits.
    fn apply(&self, mut text: String, document: &Document) -> Result<String> {
        let squeeze = |text: &str| -> (Vec<usize>, Vec<u8>) {
            text.bytes().enumerate().filter(|(_, byte)| !byte.is_ascii_whitespace()).unzip()
        };
        let ((offsets, haystack), (_, needle)) = (squeeze(&text), squeeze(self.find.get_ref()));
        let [haystack, needle] =
            [haystack, needle].map(|bytes| String::from_utf8(bytes).expect("only ASCII was removed"));
        match haystack.match_indices(&needle).collect::<Vec<_>>()[..] {
            [(start, _)] if !needle.is_empty() => {
                text.replace_range(offsets[start]..=offsets[start + needle.len() - 1], &self.replace);
                Ok(text)
            }
            ref places => {
                let message =
                    format!("`find` must match one place in solution.rs, but it matches {}", places.len());
                Err(document.error(self.find.span(), message))
            }
        }
    }
}
