//! Makes the student's cargo project. From `reference/` it takes answers, never code.

use std::fs;
use std::path::{Component, Path};

use super::embedded;
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::harness::project::{KIT, NOTATION, ORIGINALS, RECORDING, SHEET_FOLDER};
use crate::language::Language;
use crate::report::wording;
use crate::rust::Compiler;
use crate::rust::api::{Api, Form};
use crate::sheet::Material;

const STARTER: &str = "src/lib.rs";
/// The sheet's name, then each file that is ours to replace or remove.
const CONTENTS: &str = ".tme/contents.txt";

/// Where an update keeps the case files that it replaces, unless it knows that they were not edited.
pub const REPLACED: &str = ".tme/replaced/";
/// The line of a statement that stands for the section on the commands.
const HOW_TO_WORK: &str = "<!-- how to work -->";
const NO_SYNTAX: &str =
    "pub fn parse(_: &str) -> Result<tme_runtime::Term, String> { Err(\"no syntax.rs\".into()) }";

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
    ("lab.rs.in", ".tme/runner/lab.rs"),
    ("runtime.toml", ".tme/runtime/Cargo.toml"),
    ("runner.toml", ".tme/runner/Cargo.toml"),
];

/// Writes the handout in `folder`, which must be empty unless this is an `update` of it. Gives the
/// names of the files that were set aside in [`REPLACED`].
pub fn write(mut material: Material, cache: Cache, folder: &Path, update: bool) -> Result<Vec<String>> {
    let previous = previous(&material.name, folder, update)?;
    let hidden = material.private("hidden/");
    material.files.retain(|path, _| !path.starts_with(&hidden));
    let mut files = contents(&material, cache)?;
    let listing =
        String::from_iter([&material.name].into_iter().chain(files.keys()).map(|line| format!("{line}\n")));
    if !folder.join(STARTER).exists() {
        files.insert(
            STARTER.into(),
            in_language(&material, "starter", "rs", Language::current())?.unwrap_or_default().into(),
        );
    }
    let replaced = edited_cases(folder, &previous, &files);
    files::write_all(&folder.join(REPLACED), &replaced)?;
    for stale in previous.iter().filter(|path| !files.contains_key(*path)) {
        let _ = fs::remove_file(folder.join(stale));
    }
    files.insert(CONTENTS.into(), listing.into());
    // An untouched file keeps its date, so cargo does not build the runner again.
    let changed =
        files.iter().filter(|(path, bytes)| fs::read(folder.join(path)).ok().as_ref() != Some(bytes));
    changed.into_iter().try_for_each(|(path, bytes)| files::replace(&folder.join(path), bytes))?;
    Ok(replaced.into_keys().collect())
}

/// The case files of `folder` that are about to be replaced, and to which a student may have added.
fn edited_cases(folder: &Path, previous: &[String], new: &Files) -> Files {
    let edited = |path: &String| {
        let name = path.strip_prefix(SHEET_FOLDER).filter(|name| name.starts_with("cases/"))?;
        let (own, original) =
            (fs::read(folder.join(path)).ok()?, fs::read(folder.join(ORIGINALS).join(name)).ok());
        (Some(&own) != original.as_ref() && Some(&own) != new.get(path)).then(|| (name.to_owned(), own))
    };
    previous.iter().filter_map(edited).collect()
}

/// The language in which the handout in `folder` was made, if there is one.
pub fn language(folder: &Path) -> Option<Language> {
    // The rest of the kit may be as an earlier release wrote it.
    let kit: serde_json::Value = serde_json::from_slice(&fs::read(folder.join(KIT)).ok()?).ok()?;
    kit["language"].as_str()?.parse().ok()
}

/// The text of `statement.fr.md`, say, or else of `statement.md`.
fn in_language(
    material: &Material,
    stem: &str,
    extension: &str,
    language: Language,
) -> Result<Option<String>> {
    let translated = material.public_text(&format!("{stem}.{}.{extension}", language.code()))?;
    Ok(translated.or(material.public_text(&format!("{stem}.{extension}"))?))
}

fn template(name: &str, sheet: &str) -> String {
    String::from_utf8_lossy(&embedded::templates("handout", sheet, &[(name, "")])[""]).into_owned()
}

/// `README.md` in the handout's language, and one for each other language that the statement has.
fn statements(material: &Material) -> Result<Files> {
    let statement = |language: Language| {
        let working = template(
            if language == Language::French { "working.fr.md" } else { "working.md" },
            &material.name,
        );
        let text = in_language(material, "statement", "md", language)?;
        Ok(text.map(|text| text.replace(HOW_TO_WORK, working.trim_end())).unwrap_or(working))
    };
    let mut files = Files::from([("README.md".to_owned(), statement(Language::current())?.into_bytes())]);
    for other in Language::ALL {
        if in_language(material, "statement", "md", other)?
            != in_language(material, "statement", "md", Language::current())?
        {
            files.insert(format!("README.{}.md", other.code()), statement(other)?.into_bytes());
        }
    }
    Ok(files)
}

/// The files that an earlier handout put in `folder`.
fn previous(sheet: &str, folder: &Path, update: bool) -> Result<Vec<String>> {
    if super::vacant::is_vacant(folder)? {
        return Ok(Vec::new());
    }
    let listing = fs::read_to_string(folder.join(CONTENTS)).unwrap_or_default();
    let mut lines = listing.lines();
    let fault = match lines.next() {
        Some(name) if name == sheet && update => {
            // The listing has been in a student's hands.
            let ours = |path: &&str| {
                [SHEET_FOLDER, ".tme/"].iter().any(|ours| path.starts_with(ours))
                    && Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
            };
            return Ok(lines.filter(ours).map(str::to_owned).collect());
        }
        Some(name) if name == sheet => {
            "is not empty; `--update` refreshes a handout and keeps the student's files".to_owned()
        }
        Some(name) => format!("is not empty: it is a handout of `{name}`"),
        None => "is not empty, and is not a handout".to_owned(),
    };
    Err(Error::new(format!("{} {fault}", folder.display())))
}

fn contents(material: &Material, cache: Cache) -> Result<Files> {
    let api = Api::read(material)?;
    let mut files = embedded::templates("handout", &material.name, TEMPLATES);
    files.insert(".tme/api/Cargo.toml".into(), template("api.toml", &api.sheet).into());
    let library = if let Form::Trait(api) = &api.form { &api.library } else { "" };
    files.insert(".tme/api/lib.rs".into(), library.into());
    let rule = template("answer.rs.in", "").replace("{{rule}}", &wording::grading::no_other_crates());
    files.insert(".tme/answer/build.rs".into(), rule.into());
    let syntax = material.public_text("syntax.rs")?.unwrap_or(NO_SYNTAX.to_owned());
    files.insert(NOTATION.into(), template("notation.rs.in", "").replace("{{syntax}}", &syntax).into());
    files.extend(embedded::folder("src/", ".tme/runner/src/"));
    files.extend(embedded::folder("LICENSE", ".tme/LICENSE"));
    files.insert(".tme/rustfmt.toml".into(), "disable_all_formatting = true\n".into());
    for (path, bytes) in &material.files {
        let Some(name) = path.strip_prefix(&material.public("")) else { continue };
        // These are in the handout under another form.
        let stem = name.split('.').next().unwrap_or_default();
        if ["starter", "statement"].contains(&stem)
            || Language::ALL.iter().any(|language| name == format!("{}.toml", language.code()))
        {
            continue;
        }
        let is_text = name.ends_with(".rs") || name.ends_with(".toml");
        let bytes = if is_text { material.document(path)?.text.into() } else { bytes.clone() };
        files.extend([SHEET_FOLDER, ORIGINALS].map(|folder| (format!("{folder}{name}"), bytes.clone())));
    }
    files.extend(statements(material)?);
    let (recording, kit) = crate::course::record(material, Compiler::new(api, cache)?)?;
    files.insert(RECORDING.into(), recording.into());
    files.insert(KIT.into(), serde_json::to_vec(&kit).expect("it is plain data"));
    Ok(files)
}
