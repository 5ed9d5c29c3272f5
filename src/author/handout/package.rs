//! The handout that is the sheet's own package, with a runner beside it unless the sheet has only tests.

use super::contents::Contents;
use super::listing::is_in_our_folders;
use super::manifest::{HandoutManifest, RUNNER_PATH};
use super::{readme, runner};
use crate::author::embedded;
use crate::error::Result;
use crate::files::{self, Files};
use crate::grader::{HandoutKind, Kit};
use crate::language::Language;
use crate::rust::package::{Package, TargetKind};
use crate::sheet::Material;
use crate::sheet::document::Document;

const MANIFEST: &str = "Cargo.toml";

/// The folder of templates for a sheet that has only tests. Each of them has its path in a handout.
const FOR_TESTS: &str = "handout/tests";
const TEMPLATES_FOR_TESTS: &[(&str, &str)] = &[
    ("gitignore", ".gitignore"),
    ("github.yml", ".github/workflows/tests.yml"),
    ("gitlab.yml", ".gitlab-ci.yml"),
];

/// The same for a package with a runner.
const FOR_RUNNER: &str = "handout/package";
const TEMPLATES_FOR_RUNNER: &[(&str, &str)] = &[
    ("config.toml", ".cargo/config.toml"),
    ("start.rs.in", RUNNER_PATH),
    ("workspace.toml", ".tme/Cargo.toml"),
    ("main.rs.in", ".tme/runner/src/main.rs"),
];

/// The packages that only the handout of a sheet of calls has.
const FOR_CALLS_ONLY: [&str; 5] = ["answer", "sheet-api", "solution", "tme", "tme_runtime"];

pub fn contents(material: &Material, recording: String, mut kit: Kit) -> Result<Contents> {
    let students = students_files(material, &kit)?;
    let teachers = kit.teacher.public.files.clone();
    let mut all = students.clone();
    all.extend(teachers.clone());

    let starters_manifest = starters_manifest(material, &kit)?;
    let graded_manifest = graded_manifest(&starters_manifest, &teachers);
    let mut manifest = HandoutManifest::public(&graded_manifest, &all)?;
    if let Some(graded) = kit.teacher.public.files.get_mut(MANIFEST) {
        // The kit goes in the handout too, and the solution's manifest may name a hidden test.
        *graded = manifest.text(&starters_manifest)?.into();
    }

    let mut contents = Contents { teachers, students, ..Contents::default() };
    translate_starter(&mut contents, material)?;
    if kit.kind == HandoutKind::Tests {
        contents.teachers.extend(embedded::templates(FOR_TESTS, &material.name, TEMPLATES_FOR_TESTS));
        if readme::statement(material, Language::current())?.is_some() {
            contents.teachers.extend(readme::readmes(material, readme_stem(&all), FOR_TESTS)?);
        }
    } else {
        manifest.add_runner(&as_handed_out(&kit), &all);
        contents.teachers.extend(readme::readmes(material, readme_stem(&all), FOR_RUNNER)?);
        add_runner(&mut contents, material, recording, &kit)?;
    }
    contents.teachers.insert(MANIFEST.to_owned(), manifest.text(&starters_manifest)?.into());
    Ok(contents)
}

/// Puts the files of `starter.fr/`, say, in place of those that they translate.
fn translate_starter(contents: &mut Contents, material: &Material) -> Result<()> {
    if !material.is_package() {
        return Ok(());
    }
    for (path, translation) in material.translated_starter(Language::current())? {
        if let Some(students) = contents.students.get_mut(&path) {
            *students = translation;
            continue;
        }
        // The solution may have its own `build.rs`, which is then the one that students get.
        let is_the_solutions = path == "build.rs" && material.has(&material.private("solution/build.rs"));
        if !is_the_solutions {
            contents.teachers.insert(path, translation);
        }
    }
    Ok(())
}

fn add_runner(contents: &mut Contents, material: &Material, recording: String, kit: &Kit) -> Result<()> {
    let mut files = runner::files(material, recording, kit)?;
    files.extend(embedded::templates(FOR_RUNNER, &material.name, TEMPLATES_FOR_RUNNER));
    files.insert(".tme/Cargo.lock".to_owned(), runners_lockfile().into());
    for (path, bytes) in files {
        // The others are settings such as `.gitignore`, to which a student may add.
        let kind = if is_in_our_folders(&path) { &mut contents.ours } else { &mut contents.teachers };
        kind.insert(path, bytes);
    }
    Ok(())
}

fn students_files(material: &Material, kit: &Kit) -> Result<Files> {
    if material.is_package() {
        return Ok(kit.teacher.starter.clone());
    }
    readme::lone_starter(material, kit.root())
}

/// The starter's `Cargo.toml`. A `starter.rs` has none, so it gets that of a template.
fn starters_manifest(material: &Material, kit: &Kit) -> Result<Document> {
    if material.is_package() {
        return material.document(&material.public("starter/Cargo.toml"));
    }
    let name = &kit.teacher.package.main_target().name;
    let text = embedded::template(FOR_RUNNER, "one_file.toml").replace("{{sheet}}", name);
    Ok(Document { path: MANIFEST.to_owned(), text })
}

/// The solution's `Cargo.toml` if it has one, or else the starter's.
fn graded_manifest(starters: &Document, teachers: &Files) -> Document {
    let text = match teachers.get(MANIFEST) {
        Some(bytes) => files::decode_leniently(bytes),
        None => starters.text.clone(),
    };
    Document { path: MANIFEST.to_owned(), text }
}

/// The package as cargo finds it in the handout, where a `starter.rs` is `src/lib.rs` or `src/main.rs`.
fn as_handed_out(kit: &Kit) -> Package {
    let mut package = kit.teacher.package.clone();
    if package.is_one_file() {
        let target = &mut package.targets[0];
        target.root = kit.root().to_owned();
        if package.program.is_some() {
            target.kind = TargetKind::Program;
        }
    }
    package
}

/// A starter's own README stays as it is, and the statement goes beside it.
fn readme_stem(package: &Files) -> &'static str {
    let has_readme = package.keys().any(|path| path.eq_ignore_ascii_case("README.md"));
    if has_readme { "SHEET" } else { "README" }
}

/// The runner has the same versions of its crates in every handout.
fn runners_lockfile() -> String {
    let whole = embedded::template("handout", "Cargo.lock.in");
    // A blank line ends the entry of each package.
    let mut entries: Vec<&str> = whole.split("\n\n").collect();
    for name in FOR_CALLS_ONLY {
        let start = format!("[[package]]\nname = \"{name}\"\n");
        entries.retain(|entry| !entry.starts_with(&start));
    }
    entries.join("\n\n")
}
