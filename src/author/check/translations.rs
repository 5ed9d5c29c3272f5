//! Which of a sheet's texts lack a translation, and which of its rules a statement does not name.

mod rule_names;

use std::collections::BTreeSet;

use crate::language::Language;
use crate::sheet::translation::Catalog;
use crate::sheet::{Material, Origin, Sheet};

pub fn remarks(sheet: &Sheet, material: &Material) -> Vec<String> {
    let mut remarks = missing_translations(sheet, material);
    let mut statements = vec!["statement.md".to_owned()];
    statements.extend(Language::ALL.map(statement_in));
    for statement in statements {
        if let Some(remark) = rule_names::remark(sheet, material, &statement) {
            remarks.push(remark);
        }
    }
    remarks
}

/// A remark for each language in which something is missing.
fn missing_translations(sheet: &Sheet, material: &Material) -> Vec<String> {
    let mut remarks = Vec::new();
    for language in Language::ALL {
        if !needs_translation(sheet, material, language) {
            continue;
        }
        let mut missing = Vec::new();
        let statement = statement_in(language);
        if material.has(&material.public("statement.md")) && !material.has(&material.public(&statement)) {
            missing.push(statement);
        }
        missing.extend(missing_entries(sheet, language));
        if !missing.is_empty() {
            let path = material.public(&format!("{}.toml", language.code()));
            remarks.push(format!("missing translations, for {path}:\n{}", missing.join("\n")));
        }
    }
    remarks
}

/// A sheet needs the language in which its course speaks, and any into which it is partly translated.
fn needs_translation(sheet: &Sheet, material: &Material, language: Language) -> bool {
    if language == sheet.language {
        return false;
    }
    let has_catalog = sheet.translations.contains_key(&language);
    let has_statement = material.has(&material.public(&statement_in(language)));
    has_catalog || has_statement || language == Language::current()
}

fn statement_in(language: Language) -> String {
    format!("statement.{}.md", language.code())
}

/// A line to paste in the catalog for each text that it lacks.
fn missing_entries(sheet: &Sheet, language: Language) -> Vec<String> {
    let Catalog(known) = sheet.translations.get(&language).cloned().unwrap_or_default();
    let mut seen = BTreeSet::new();
    let mut lines = Vec::new();
    for text in texts(sheet) {
        let is_new = seen.insert(text);
        if is_new && !text.is_empty() && !known.contains_key(text) {
            // A string of JSON is a key of TOML too, and stays on one line.
            let key = serde_json::Value::from(text.as_str());
            lines.push(format!("{key} = \"\""));
        }
    }
    lines
}

/// All that a student may read of a sheet, apart from its statement and its checker's reasons.
fn texts(sheet: &Sheet) -> Vec<&String> {
    let mut texts = Vec::new();
    if sheet.title != sheet.name {
        texts.push(&sheet.title);
    }
    texts.extend(sheet.questions.iter().map(|question| &question.title));
    texts.extend(sheet.rules.values());
    texts.extend(sheet.checks.values());
    for group in sheet.groups() {
        texts.push(&group.name);
        texts.push(&group.hint);
        let public = group.cases.iter().filter(|case| case.origin == Origin::Public);
        texts.extend(public.map(|case| &case.name));
    }
    texts.extend(sheet.mistakes.iter().filter_map(|mistake| mistake.title.as_ref()));
    texts.extend(sheet.mistakes.iter().map(|mistake| &mistake.explanation));
    texts
}
