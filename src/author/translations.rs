//! Which of a sheet's texts lack a translation.

use std::collections::BTreeSet;

use crate::language::Language;
use crate::sheet::Material;
use crate::sheet::translation::Catalog;
use crate::sheet::{Origin, Sheet};

/// A remark for each language that the sheet is partly in, or in which its course speaks.
pub fn missing(sheet: &Sheet, material: &Material) -> Vec<String> {
    let mut remarks = Vec::new();
    for language in Language::ALL.into_iter().filter(|language| *language != sheet.language) {
        let (code, catalog) = (language.code(), sheet.translations.get(&language));
        let statement = format!("statement.{code}.md");
        let has_statement = material.has(&material.public(&statement));
        if catalog.is_none() && !has_statement && language != Language::current() {
            continue;
        }
        let mut lines = Vec::from_iter(
            (!has_statement && material.has(&material.public("statement.md"))).then_some(statement),
        );
        let (Catalog(known), mut seen) = (catalog.cloned().unwrap_or_default(), BTreeSet::new());
        let lacking = texts(sheet)
            .into_iter()
            .filter(|text| !text.is_empty() && !known.contains_key(*text) && seen.insert(*text));
        lines.extend(lacking.map(|text| format!("{} = \"\"", serde_json::Value::from(text.as_str()))));
        if !lines.is_empty() {
            remarks.push(format!(
                "missing translations, for {}:\n{}",
                material.public(&format!("{code}.toml")),
                lines.join("\n")
            ));
        }
    }
    remarks
}

/// All that a student may read of a sheet, apart from its statement and its checker's reasons.
fn texts(sheet: &Sheet) -> Vec<&String> {
    let mut texts = Vec::from_iter((sheet.title != sheet.name).then_some(&sheet.title));
    texts.extend(sheet.questions.iter().map(|question| &question.title));
    texts.extend(sheet.rules.values().chain(sheet.checks.values()));
    for group in sheet.groups() {
        texts.extend([&group.name, &group.hint]);
        texts.extend(group.cases.iter().filter(|case| case.origin == Origin::Public).map(|case| &case.name));
    }
    texts.extend(sheet.mistakes.iter().map(|mistake| &mistake.explanation));
    texts
}
