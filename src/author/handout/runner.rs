//! The runner, and what it reads. Every handout has them, unless its sheet has only tests.

use serde::Deserialize;
use toml::Spanned;

use crate::author::embedded;
use crate::error::Result;
use crate::files::Files;
use crate::grader::Kit;
use crate::harness::project::{KIT, ORIGINALS, RECORDING, SHEET_FOLDER};
use crate::language::Language;
use crate::sheet::document::Document;
use crate::sheet::{Material, Origin, tests_named};

/// The templates that need only the sheet's name, each with its path in a handout.
const TEMPLATES: &[(&str, &str)] = &[
    ("gitignore", ".gitignore"),
    ("github.yml", ".github/workflows/tests.yml"),
    ("gitlab.yml", ".gitlab-ci.yml"),
    ("lab.rs.in", ".tme/lab/main.rs"),
    ("lab.toml", ".tme/lab/Cargo.toml"),
    ("runner.toml", ".tme/runner/Cargo.toml"),
];

/// The text that takes the place of a filter that names only hidden tests. No test has such a name.
const HIDDEN_FILTER: &str = "\"(hidden)\"";

/// The `tests` of a case file. This type and the next have the shape of its TOML.
#[derive(Deserialize)]
struct FiltersOfFile {
    group: Vec<FiltersOfGroup>,
}

#[derive(Deserialize)]
struct FiltersOfGroup {
    #[serde(default)]
    tests: Vec<Spanned<String>>,
}

pub fn files(material: &Material, recording: String, kit: &Kit) -> Result<Files> {
    let mut files = embedded::templates("handout", &material.name, TEMPLATES);
    files.extend(embedded::folder("src/", ".tme/runner/src/"));
    files.extend(embedded::folder("LICENSE", ".tme/LICENSE"));
    files.insert(".tme/rustfmt.toml".into(), "disable_all_formatting = true\n".into());
    files.extend(sheet_files(material, kit)?);
    files.insert(RECORDING.into(), recording.into());
    files.insert(KIT.into(), serde_json::to_vec(kit).expect("it is plain data"));
    Ok(files)
}

/// The public files of the sheet, twice: one copy for the student to read, and one to grade with.
fn sheet_files(material: &Material, kit: &Kit) -> Result<Files> {
    let public_folder = material.public("");
    let case_files = material.case_files(Origin::Public);
    let mut files = Files::new();
    for (path, bytes) in &material.files {
        let Some(name) = path.strip_prefix(&public_folder) else { continue };
        if has_another_form(name) {
            continue;
        }
        let bytes = if case_files.contains(&path) {
            without_hidden_names(&material.document(path)?, kit)?.into_bytes()
        } else if name.ends_with(".rs") || name.ends_with(".toml") {
            // Text goes out as UTF-8, whatever the instructor's editor wrote.
            material.document(path)?.text.into_bytes()
        } else {
            bytes.clone()
        };
        files.insert(format!("{SHEET_FOLDER}{name}"), bytes.clone());
        files.insert(format!("{ORIGINALS}{name}"), bytes);
    }
    Ok(files)
}

/// The starter is the handout itself, the statement is its README, and the translations are in the kit.
fn has_another_form(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    let is_translation = Language::ALL.iter().any(|language| name == format!("{}.toml", language.code()));
    name.starts_with("starter/") || stem == "starter" || stem == "statement" || is_translation
}

/// The text of a public case file. A group must name its hidden tests there, and a name may give a test away.
fn without_hidden_names(case_file: &Document, kit: &Kit) -> Result<String> {
    let file: FiltersOfFile = case_file.toml()?;
    let mut text = case_file.text.clone();
    // Going backwards keeps the places of the other filters right.
    for group in file.group.iter().rev() {
        for filter in group.tests.iter().rev() {
            let is_public = kit.tests.iter().any(|test| tests_named::matches(filter.get_ref(), &test.name));
            if !is_public {
                text.replace_range(filter.span(), HIDDEN_FILTER);
            }
        }
    }
    Ok(text)
}
