//! Reads the table `[compare]` of `sheet.toml`, and checks it against the API.

use serde::Deserialize;
use toml::Spanned;

use super::compare::Compare;
use super::document::Document;
use super::notation::Notation;
use super::signature::{Signature, Type};
use crate::error::{Result, suggest};
use crate::term::Term;

/// The default tolerance of an API that has an `f32`.
const F32_TOLERANCE: f64 = 1e-4;
/// The default tolerance of an API whose floats are all `f64`.
const F64_TOLERANCE: f64 = 1e-9;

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

impl CompareEntry {
    pub(super) fn read(&self, document: &Document, notation: &Notation<'_>) -> Result<Compare> {
        let signature = notation.signature;
        let constructors = signature.types.values().flatten();
        let constructors: Vec<&str> = constructors.map(|constructor| constructor.tag.as_str()).collect();
        Ok(Compare {
            tolerance: self.tolerance(signature, document)?,
            ignore: known_constructors(&self.ignore, &constructors, document)?,
            sets: function_tags(&self.sets, signature, document)?,
            checked: function_tags(&self.checked, signature, document)?,
            checker_uses: function_tags(&self.checker_uses, signature, document)?,
            diverges: answers(&self.diverges, document, notation)?,
        })
    }

    /// An API without floats has no tolerance.
    fn tolerance(&self, signature: &Signature, document: &Document) -> Result<Option<f64>> {
        if let Some(given) = &self.tolerance
            && !(0.0..1.0).contains(given.get_ref())
        {
            return Err(document.error(given.span(), "a tolerance is at least 0 and less than 1"));
        }
        let Some(bits) = signature.float_bits else { return Ok(None) };
        let tolerance = match &self.tolerance {
            Some(given) => *given.get_ref(),
            None if bits == 32 => F32_TOLERANCE,
            None => F64_TOLERANCE,
        };
        Ok(Some(tolerance))
    }
}

pub(super) fn function_tags(
    names: &[Spanned<String>],
    signature: &Signature,
    document: &Document,
) -> Result<Vec<String>> {
    let mut tags = Vec::new();
    for name in names {
        match signature.constructor(name.get_ref(), &Type::Call) {
            Ok(function) => tags.push(function.tag.clone()),
            Err(message) => return Err(document.error(name.span(), message)),
        }
    }
    Ok(tags)
}

/// Checks that each of `names` is `known`.
fn known_constructors(names: &[Spanned<String>], known: &[&str], document: &Document) -> Result<Vec<String>> {
    let mut checked = Vec::new();
    for spanned in names {
        let name = spanned.get_ref();
        if !known.contains(&name.as_str()) {
            let hint = suggest(name, known.iter().copied());
            return Err(document.error(spanned.span(), format!("unknown constructor `{name}`; {hint}")));
        }
        checked.push(name.clone());
    }
    Ok(checked)
}

fn answers(texts: &[Spanned<String>], document: &Document, notation: &Notation<'_>) -> Result<Vec<Term>> {
    texts.iter().map(|text| answer(text, document, notation)).collect()
}

/// Reads `text` as the answer of the first function that can give it.
fn answer(text: &Spanned<String>, document: &Document, notation: &Notation<'_>) -> Result<Term> {
    let term = document.read_string(text, |text| notation.term(text))?;
    for of in notation.signature.answers.values() {
        if let Ok(answer) = notation.signature.value(&term, of, notation.style) {
            return Ok(answer);
        }
    }
    Err(document.error(text.span(), "no function can give this answer"))
}
