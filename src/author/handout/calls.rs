//! The handout of a sheet of one file whose cases are all calls.

use super::contents::Contents;
use super::listing::is_in_our_folders;
use super::{readme, runner};
use crate::author::embedded;
use crate::error::Result;
use crate::files::Files;
use crate::grader::Kit;
use crate::harness::project::NOTATION;
use crate::report::wording;
use crate::rust::api::{Api, Form};
use crate::sheet::Material;

/// The text that takes the place of a `syntax.rs` that is private or missing.
const NO_SYNTAX: &str =
    "pub fn parse(_: &str) -> Result<tme_runtime::Term, String> { Err(\"no syntax.rs\".into()) }";

/// The templates that need only the sheet's name, each with its path in a handout.
const TEMPLATES: &[(&str, &str)] = &[
    ("Cargo.toml.in", "Cargo.toml"),
    ("Cargo.lock.in", "Cargo.lock"),
    ("config.toml", ".cargo/config.toml"),
    ("tests.rs.in", ".tme/tests.rs"),
    ("answer.toml", ".tme/answer/Cargo.toml"),
    ("notation.toml", ".tme/notation/Cargo.toml"),
    ("runtime.toml", ".tme/runtime/Cargo.toml"),
];

pub fn contents(material: &Material, recording: String, kit: &Kit) -> Result<Contents> {
    let mut files = runner::files(material, recording, kit)?;
    files.extend(embedded::templates("handout", &material.name, TEMPLATES));
    files.extend(crates(material, &kit.api)?);
    files.extend(readme::readmes(material, "README", "handout")?);

    let starter = readme::lone_starter(material, kit.root())?;
    // These are the sheet's settings for clippy and rustfmt, if it has any.
    let teachers = kit.teacher.public.files.clone();
    let mut contents = Contents { teachers, starter, ..Contents::default() };
    for (path, bytes) in files {
        // The others are files such as `.gitignore` and `README.md`, to which a student may add.
        let kind = if is_in_our_folders(&path) { &mut contents.ours } else { &mut contents.teachers };
        kind.insert(path, bytes);
    }
    Ok(contents)
}

/// The code of the crates that the student's own is built with.
fn crates(material: &Material, api: &Api) -> Result<Files> {
    let mut files = Files::new();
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
