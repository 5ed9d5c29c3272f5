//! Makes the student's cargo project. From `reference/` it takes answers, never code.

use std::collections::HashSet;
use std::fs;
use std::path::{Component, Path};

use super::embedded;
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::grader::Grader;
use crate::harness::{KIT, RECORDING, SHEET_FOLDER};
use crate::reference::Reference;
use crate::rust::Compiler;
use crate::rust::api::{Api, Form};
use crate::sheet::course::Material;

const STARTER: &str = "src/lib.rs";
/// The sheet's name, then each file that is ours to replace or remove.
const CONTENTS: &str = ".tme/contents.txt";

const TEMPLATES: &[(&str, &str)] = &[
    ("Cargo.toml.in", "Cargo.toml"),
    ("Cargo.lock.in", "Cargo.lock"),
    ("gitignore", ".gitignore"),
    ("github.yml", ".github/workflows/tests.yml"),
    ("gitlab.yml", ".gitlab-ci.yml"),
    ("api.toml", ".tme/api/Cargo.toml"),
    ("runtime.toml", ".tme/runtime/Cargo.toml"),
    ("runner.toml", ".tme/runner/Cargo.toml"),
];

/// Writes the handout in `folder`, which must be empty unless this is an `update` of it.
pub fn write(mut material: Material, cache: Cache, folder: &Path, update: bool) -> Result<()> {
    let previous = previous(&material.name, folder, update)?;
    let hidden = material.private("hidden/");
    material.files.retain(|path, _| !path.starts_with(&hidden));
    let mut files = contents(&material, cache)?;
    let listing =
        String::from_iter([&material.name].into_iter().chain(files.keys()).map(|line| format!("{line}\n")));
    if !folder.join(STARTER).exists() {
        files.insert(STARTER.into(), material.document(&material.public("starter.rs"))?.text.into());
    }
    for stale in previous.iter().filter(|path| !files.contains_key(*path)) {
        let _ = fs::remove_file(folder.join(stale));
    }
    files.insert(CONTENTS.into(), listing.into());
    // An untouched file keeps its date, so cargo does not build the runner again.
    let changed =
        files.iter().filter(|(path, bytes)| fs::read(folder.join(path)).ok().as_ref() != Some(bytes));
    changed.into_iter().try_for_each(|(path, bytes)| files::replace(&folder.join(path), bytes))
}

/// The files that an earlier handout put in `folder`.
fn previous(sheet: &str, folder: &Path, update: bool) -> Result<Vec<String>> {
    if files::is_vacant(folder)? {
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
    let mut files = embedded::templates("handout", &api.sheet, TEMPLATES);
    let library = if let Form::Trait(api) = &api.form { &api.library } else { "" };
    files.insert(".tme/api/lib.rs".into(), library.into());
    files.insert(
        ".tme/runner/sheet.rs".into(),
        embedded::templates("handout", &material.name, &[("sheet.rs.in", "")])
            .into_values()
            .flatten()
            .collect(),
    );
    files.extend(embedded::folder("src/", ".tme/runner/src/"));
    files.extend(embedded::folder("LICENSE", ".tme/LICENSE"));
    files.insert(".tme/rustfmt.toml".into(), "disable_all_formatting = true\n".into());
    for (path, bytes) in &material.files {
        match path.strip_prefix(&material.public("")) {
            None | Some("starter.rs" | "statement.md") => {}
            Some(name) if name.ends_with(".rs") || name.ends_with(".toml") => {
                files.insert(format!("{SHEET_FOLDER}{name}"), material.document(path)?.text.into());
            }
            Some(name) => drop(files.insert(format!("{SHEET_FOLDER}{name}"), bytes.clone())),
        }
    }
    let statement = material.public("statement.md");
    if material.has(&statement) {
        files.insert("README.md".into(), material.document(&statement)?.text.into());
    }
    files.extend(recordings(material, Compiler::new(api, cache)?)?);
    Ok(files)
}

/// Asks the reference all that blame and diagnosis can need for the public cases.
fn recordings(material: &Material, compiler: Compiler) -> Result<Files> {
    let mut reference = Reference::build(material, &compiler)?;
    reference.record();
    let mut grader = Grader::new(material, reference, compiler)?;
    grader.require_right_expectations()?;
    let kit = serde_json::to_vec(&grader.kit()?).expect("it is plain data");
    let mut reference = grader.reference.session();
    let (mut seen, mut level) = (HashSet::new(), Vec::new());
    for case in grader.sheet.groups().flat_map(|group| &group.cases) {
        reference.show(&[&case.judgement.call])?;
        level.extend(case.judgement.has_value().then(|| case.judgement.call.clone()));
    }
    while !level.is_empty() {
        let premises = reference.steps(&level)?.into_iter().flatten().flat_map(|step| step.premises);
        level = premises.map(|premise| premise.call).filter(|call| seen.insert(call.clone())).collect();
        reference.show(&Vec::from_iter(level.iter().map(String::as_str)))?;
    }
    let recording = grader.reference.notes().publish(&grader.sheet.compare);
    Ok(Files::from([(RECORDING.into(), recording.into()), (KIT.into(), kit)]))
}
