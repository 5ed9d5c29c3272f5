//! `mistakes.toml`: wrong and right solutions, each written as edits of the reference.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use serde::Deserialize;
use toml::Spanned;

use crate::error::Result;
use crate::package::TeacherCopy;
use crate::rust::Source;
use crate::sheet::document::Document;
use crate::sheet::{Material, Mistake, Sheet};

/// The reference, edited.
pub struct Rewrite {
    pub name: String,
    /// An edit that no longer applies spoils this one alone.
    pub source: Result<Source>,
}

/// All that the file holds.
#[derive(Default)]
pub struct Rewrites {
    pub mistakes: Vec<Rewrite>,
    /// One for each of `mistakes`.
    pub described: Vec<Mistake>,
    pub variants: Vec<Rewrite>,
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
    edits: Vec<EditEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct VariantEntry {
    name: Spanned<String>,
    #[serde(rename = "edit")]
    edits: Vec<EditEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct EditEntry {
    find: Spanned<String>,
    replace: String,
}

pub(super) fn read(material: &Material, sheet: &Sheet, teacher: &TeacherCopy) -> Result<Rewrites> {
    let mut rewrites = Rewrites::default();
    let path = material.private("mistakes.toml");
    if !material.has(&path) {
        return Ok(rewrites);
    }
    let document = material.document(&path)?;
    let file: MistakeFile = document.toml()?;
    require_different_names(&file, &document)?;
    let solution = teacher.own_files(&material.solution()?);
    for entry in file.mistakes {
        let name = entry.name.into_inner();
        let rule = match &entry.rule {
            Some(rule) => Some(sheet.rule(rule, &document)?),
            None => None,
        };
        rewrites.described.push(Mistake { name: name.clone(), rule, explanation: entry.explanation });
        rewrites.mistakes.push(Rewrite { name, source: edited(&solution, &entry.edits, &document) });
    }
    for entry in file.variants {
        let source = edited(&solution, &entry.edits, &document);
        rewrites.variants.push(Rewrite { name: entry.name.into_inner(), source });
    }
    Ok(rewrites)
}

fn require_different_names(file: &MistakeFile, document: &Document) -> Result<()> {
    let of_mistakes = file.mistakes.iter().map(|entry| &entry.name);
    let of_variants = file.variants.iter().map(|entry| &entry.name);
    let mut seen = HashSet::new();
    for name in of_mistakes.chain(of_variants) {
        if !seen.insert(name.get_ref()) {
            return Err(document.error(name.span(), format!("duplicate name `{}`", name.get_ref())));
        }
    }
    Ok(())
}

fn edited(solution: &Source, edits: &[EditEntry], document: &Document) -> Result<Source> {
    let mut source = solution.clone();
    for edit in edits {
        edit.apply(&mut source, document)?;
    }
    Ok(source)
}

impl EditEntry {
    /// It must match one place in all the solution's code.
    fn apply(&self, source: &mut Source, document: &Document) -> Result<()> {
        let mut places = Vec::new();
        for (path, bytes) in source.files.iter().filter(|(path, _)| path.ends_with(".rs")) {
            for range in self.matches(&String::from_utf8_lossy(bytes)) {
                places.push((path.clone(), range));
            }
        }
        let [(path, range)] = &places[..] else {
            let solution = if source.files.len() == 1 { &source.root } else { "the solution" };
            let message =
                format!("`find` must match one place in {solution}, but it matches {}", places.len());
            return Err(document.error(self.find.span(), message));
        };
        let file = source.files.get_mut(path).expect("it was just searched");
        file.splice(range.clone(), self.replace.bytes());
        Ok(())
    }

    /// Whitespace is ignored, so that reformatting the reference breaks few edits.
    fn matches(&self, text: &str) -> Vec<RangeInclusive<usize>> {
        let wanted = without_whitespace(self.find.get_ref());
        if wanted.is_empty() {
            return Vec::new();
        }
        // Where each byte that is kept stands in `text`.
        let offsets: Vec<usize> =
            (0..text.len()).filter(|at| !text.as_bytes()[*at].is_ascii_whitespace()).collect();
        let squeezed = without_whitespace(text);
        squeezed
            .match_indices(&wanted)
            .map(|(start, _)| offsets[start]..=offsets[start + wanted.len() - 1])
            .collect()
    }
}

fn without_whitespace(text: &str) -> String {
    text.chars().filter(|c| !c.is_ascii_whitespace()).collect()
}
