//! From the files of a submission to the student's files of the package.

use std::collections::BTreeSet;

use super::assemble::Assembly;
use super::choice::Choice;
use super::code::UploadedCode;
use super::expected::ExpectedPackage;
use super::offers::Version;
use super::paths::module_name;
use super::{doubts, guesses, kinship, trees};
use crate::files::Files;
use crate::intake::contents::Contents;
use crate::intake::crates;
use crate::intake::unread::Unread;
use crate::report::intake::Note;
use crate::rust::Source;

/// The student's files, by their paths in the package. Each guess adds a note.
pub fn source(
    mut contents: Contents,
    expected: &ExpectedPackage,
    choices: &[Choice],
    notes: &mut Vec<Note>,
) -> Result<Source, Unread> {
    if !contents.special.is_empty() {
        notes.push(Note::NotFollowed { files: contents.special.clone() });
    }
    let mut code = UploadedCode::read(&mut contents, expected, choices)?;
    let mut all = versions(&code, &mut contents, expected, choices)?;
    if !all.iter().any(Version::has_work) {
        code.add_plain_texts(&mut contents, expected)?;
        all = versions(&code, &mut contents, expected, choices)?;
    }
    let assembly = Assembly::new(kinship::of_this_sheet(&all, expected, choices), expected, choices)?;
    doubts::require_readable(&assembly, &code, &contents)?;
    doubts::require_placed(&assembly, &all)?;
    doubts::require_code(&assembly, &code, &contents)?;

    guesses::note_unread(&contents, notes);
    guesses::note_taken(&assembly, &all, notes);
    guesses::note_missing(&assembly, notes);
    guesses::note_set_aside(&assembly, &all, notes);
    let root = expected.roots.first().cloned().unwrap_or_default();
    Ok(Source { root, files: assembly.files(&mut contents)?, crates: crate_names(&assembly) })
}

fn versions(
    code: &UploadedCode,
    contents: &mut Contents,
    expected: &ExpectedPackage,
    choices: &[Choice],
) -> Result<Vec<Version>, Unread> {
    let trees = trees::trees(&code.files, expected, contents)?;
    Ok(trees.into_iter().map(|tree| Version::new(tree, expected, choices)).collect())
}

/// The names that stand for crates, should rustc miss them: the common ones and those of the manifests.
fn crate_names(assembly: &Assembly<'_>) -> BTreeSet<String> {
    let mut names = crates::common();
    names.extend(assembly.expected.crates.iter().cloned());
    for manifest in assembly.versions.iter().filter_map(|version| version.tree.manifest.as_ref()) {
        names.extend(manifest.crates.iter().cloned());
    }
    for file in assembly.versions.iter().flat_map(|version| &version.tree.files) {
        names.remove(&module_name(&file.path));
    }
    names.retain(|name| !assembly.expected.is_called(name));
    names
}

/// All the code of a submission, whichever sheet it is written for.
pub fn all_code(mut contents: Contents, expected: &ExpectedPackage) -> Result<Source, Unread> {
    let mut files = Files::new();
    for file in UploadedCode::read(&mut contents, expected, &[])?.files {
        files.insert(file.path.clone(), file.code().as_bytes().to_vec());
    }
    Ok(Source::new("", files))
}
