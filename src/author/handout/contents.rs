//! The files of a handout.

use crate::author::embedded;
use crate::cache::Cache;
use crate::course;
use crate::error::Result;
use crate::files::Files;
use crate::harness::project::{KIT, NOTATION, ORIGINALS, RECORDING, SHEET_FOLDER};
use crate::language::Language;
use crate::report::wording;
use crate::rust::api::{Api, Form};
use crate::sheet::Material;

/// The line of a statement that stands for the section on the commands.
const HOW_TO_WORK: &str = "<!-- how to work -->";
/// It takes the place of a `syntax.rs` that is private or missing.
const NO_SYNTAX: &str =
    "pub fn parse(_: &str) -> Result<tme_runtime::Term, String> { Err(\"no syntax.rs\".into()) }";

/// The templates that need only the sheet's name, each with its path in a handout.
const TEMPLATES: &[(&str, &str)] = &[
    ("Cargo.toml.in", "Cargo.toml"),
    ("Cargo.lock.in", "Cargo.lock"),
    ("gitignore", ".gitignore"),
    ("github.yml", ".github/workflows/tests.yml"),
    ("gitlab.yml", ".gitlab-ci.yml"),
    ("config.toml", ".cargo/config.toml"),
    ("tests.rs.in", ".tme/tests.rs"),
    ("answer.toml", ".tme/answer/Cargo.toml"),
    ("notation.toml", ".tme/notation/Cargo.toml"),
    ("lab.rs.in", ".tme/lab/main.rs"),
    ("lab.toml", ".tme/lab/Cargo.toml"),
    ("runtime.toml", ".tme/runtime/Cargo.toml"),
    ("runner.toml", ".tme/runner/Cargo.toml"),
];

/// All the files but the starter, which becomes the student's.
pub fn files(material: &Material, cache: Cache) -> Result<Files> {
    let api = Api::read(material)?;
    let mut files = embedded::templates("handout", &material.name, TEMPLATES);
    files.extend(crates(material, &api)?);
    files.extend(sheet_files(material)?);
    files.extend(readmes(material)?);
    let (recording, kit) = course::record(material, cache)?;
    files.insert(RECORDING.into(), recording.into());
    files.insert(KIT.into(), serde_json::to_vec(&kit).expect("it is plain data"));
    Ok(files)
}

pub fn starter(material: &Material) -> Result<String> {
    let starter = in_language(material, "starter", "rs", Language::current())?;
    Ok(starter.unwrap_or_default())
}

/// The code of the crates in `.tme/`.
fn crates(material: &Material, api: &Api) -> Result<Files> {
    let mut files = embedded::folder("src/", ".tme/runner/src/");
    files.extend(embedded::folder("LICENSE", ".tme/LICENSE"));
    files.insert(".tme/rustfmt.toml".into(), "disable_all_formatting = true\n".into());

    let manifest = filled("api.toml", "{{sheet}}", &api.sheet);
    files.insert(".tme/api/Cargo.toml".into(), manifest.into());
    let library = if let Form::Trait(api) = &api.form { &api.library } else { "" };
    files.insert(".tme/api/lib.rs".into(), library.into());

    let build_script = filled("answer.rs.in", "{{rule}}", &wording::grading::no_other_crates());
    files.insert(".tme/answer/build.rs".into(), build_script.into());

    let syntax = material.public_text("syntax.rs")?.unwrap_or(NO_SYNTAX.to_owned());
    let notation = filled("notation.rs.in", "{{syntax}}", &syntax);
    files.insert(NOTATION.into(), notation.into());
    Ok(files)
}

fn filled(template: &str, blank: &str, value: &str) -> String {
    embedded::template("handout", template).replace(blank, value)
}

/// The public files of the sheet, twice: one copy for the student to read, and one to grade with.
fn sheet_files(material: &Material) -> Result<Files> {
    let public_folder = material.public("");
    let mut files = Files::new();
    for (path, bytes) in &material.files {
        let Some(name) = path.strip_prefix(&public_folder) else { continue };
        if has_another_form(name) {
            continue;
        }
        // Text goes out as UTF-8, whatever the instructor's editor wrote.
        let is_text = name.ends_with(".rs") || name.ends_with(".toml");
        let bytes = if is_text { material.document(path)?.text.into_bytes() } else { bytes.clone() };
        files.insert(format!("{SHEET_FOLDER}{name}"), bytes.clone());
        files.insert(format!("{ORIGINALS}{name}"), bytes);
    }
    Ok(files)
}

/// The starter is `src/lib.rs`, the statement is the README, and the translations are in the kit.
fn has_another_form(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    let is_translation = Language::ALL.iter().any(|language| name == format!("{}.toml", language.code()));
    stem == "starter" || stem == "statement" || is_translation
}

/// `README.md` in the handout's language, and one for each other language that the statement has.
fn readmes(material: &Material) -> Result<Files> {
    let mut files = Files::new();
    files.insert("README.md".into(), readme(material, Language::current())?.into());
    let own_statement = statement(material, Language::current())?;
    for language in Language::ALL {
        if statement(material, language)? != own_statement {
            files.insert(format!("README.{}.md", language.code()), readme(material, language)?.into());
        }
    }
    Ok(files)
}

/// The statement, with the section on the commands. A sheet without a statement gets that section alone.
fn readme(material: &Material, language: Language) -> Result<String> {
    let template = match language {
        Language::English => "working.md",
        Language::French => "working.fr.md",
    };
    let how_to_work = filled(template, "{{sheet}}", &material.name);
    match statement(material, language)? {
        Some(statement) => Ok(statement.replace(HOW_TO_WORK, how_to_work.trim_end())),
        None => Ok(how_to_work),
    }
}

fn statement(material: &Material, language: Language) -> Result<Option<String>> {
    in_language(material, "statement", "md", language)
}

/// The text of `statement.fr.md`, say, or else of `statement.md`.
fn in_language(
    material: &Material,
    stem: &str,
    extension: &str,
    language: Language,
) -> Result<Option<String>> {
    let translated = material.public_text(&format!("{stem}.{}.{extension}", language.code()))?;
    let original = material.public_text(&format!("{stem}.{extension}"))?;
    Ok(translated.or(original))
}
