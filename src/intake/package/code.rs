//! Reads the files of a submission that may be code of the package.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::choice::Choice;
use super::expected::ExpectedPackage;
use super::paths::{MANIFEST, parent};
use super::trees::{UploadedFile, manifest_in, src_of};
use crate::intake::candidates::is_plain_text;
use crate::intake::contents::Contents;
use crate::intake::names;
use crate::intake::unread::Unread;
use crate::report::intake::Cause;
use crate::rust::source::beside;

/// With more Rust files than this, those of other packages are not read. A term's work then stays within the limits.
const CROWDED: usize = 100;

#[derive(Default)]
pub struct UploadedCode {
    pub files: Vec<Rc<UploadedFile>>,
    /// The files that are named as Rust and are not text.
    pub not_text: Vec<String>,
    /// The files such as `answer.txt` that have not been looked at.
    plain_texts: Vec<String>,
}

impl UploadedCode {
    /// The Rust files, and those such as `area.txt` that have both the name and the code of a file of the package.
    pub fn read(
        contents: &mut Contents,
        expected: &ExpectedPackage,
        choices: &[Choice],
    ) -> Result<Self, Unread> {
        let mut code = UploadedCode::default();
        for path in paths_to_read(contents, expected, choices)? {
            let is_chosen = choices.iter().any(|choice| choice.path == path) && !path.ends_with(MANIFEST);
            if names::is_rust(&path) || is_chosen {
                match UploadedFile::read(&path, contents)? {
                    Some(file) => code.files.push(Rc::new(file)),
                    None => code.not_text.push(path),
                }
            } else if is_plain_text(&path) && expected.has_part(&path) {
                code.add_if_code(&path, contents, expected)?;
            } else if is_plain_text(&path) {
                code.plain_texts.push(path);
            }
        }
        Ok(code)
    }

    /// Adds the other plain texts that hold code, such as an online text.
    pub fn add_plain_texts(
        &mut self,
        contents: &mut Contents,
        expected: &ExpectedPackage,
    ) -> Result<(), Unread> {
        for path in std::mem::take(&mut self.plain_texts).iter().take(CROWDED) {
            self.add_if_code(path, contents, expected)?;
        }
        Ok(())
    }

    fn add_if_code(
        &mut self,
        path: &str,
        contents: &mut Contents,
        expected: &ExpectedPackage,
    ) -> Result<(), Unread> {
        let file = match UploadedFile::read(path, contents) {
            Ok(Some(file)) => file,
            // The file is a log or a program, too large to be an answer.
            Ok(None) | Err(Unread::Student(Cause::OverLimit { .. })) => return Ok(()),
            Err(other) => return Err(other),
        };
        if expected.own_files().any(|place| place.resembles(&file.definitions)) {
            self.files.push(Rc::new(file));
        }
        Ok(())
    }
}

fn paths_to_read(
    contents: &mut Contents,
    expected: &ExpectedPackage,
    choices: &[Choice],
) -> Result<Vec<String>, Unread> {
    let is_chosen = |path: &str| choices.iter().any(|choice| path.starts_with(&choice.path));
    let mut paths: Vec<String> = contents.paths().cloned().collect();
    if choices.iter().any(|choice| choice.path.ends_with('/')) {
        paths.retain(|path| is_chosen(path));
    }
    let is_chosen_itself = |path: &String| choices.iter().any(|choice| choice.path == *path);
    paths.retain(|path| is_chosen_itself(path) || !is_scaffolding(path, contents, expected));
    if paths.iter().filter(|path| names::is_rust(path)).count() > CROWDED {
        let others = other_packages(&paths, contents, expected)?;
        paths.retain(|path| is_chosen(path) || !src_of(path).is_some_and(|src| others.contains(&src)));
    }
    Ok(paths)
}

/// Whether `path` is a test, a build script or a part of the sheet that comes with a handout. Under `src/`, a
/// module may well be called `tests` or `build`.
fn is_scaffolding(path: &str, contents: &Contents, expected: &ExpectedPackage) -> bool {
    let src = src_of(path);
    if src.is_none() && names::file_name(path) == "build.rs" && !expected.has_part("build.rs") {
        return true;
    }
    let mut folder = src.unwrap_or_else(|| beside(path, ""));
    while !folder.is_empty() {
        let name = names::file_name(folder.trim_end_matches('/'));
        let is_beside_src = contents.has(&format!("{}{MANIFEST}", parent(&folder)));
        let is_annex = names::is_annex(name) && (is_beside_src || !expected.has_part(name));
        let is_the_sheet = name == "sheet" && contents.has(&format!("{folder}sheet.toml"));
        if is_annex || is_the_sheet {
            return true;
        }
        folder = parent(&folder);
    }
    false
}

/// The `src/` of each package with another name, provided that one package has this sheet's.
fn other_packages(
    paths: &[String],
    contents: &mut Contents,
    expected: &ExpectedPackage,
) -> Result<BTreeSet<String>, Unread> {
    let folders: BTreeSet<String> = paths.iter().filter_map(|path| src_of(path)).collect();
    let mut others = BTreeSet::new();
    let mut has_this_package = false;
    for src in folders {
        let manifest = manifest_in(&parent(&src), contents)?;
        let Some(name) = manifest.and_then(|manifest| manifest.name) else { continue };
        if expected.is_called(&name) {
            has_this_package = true;
        } else {
            others.insert(src);
        }
    }
    Ok(if has_this_package { others } else { BTreeSet::new() })
}
