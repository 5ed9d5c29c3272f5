//! How far one student's package extends, in the paths of the command line.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::expected::ExpectedPackage;
use super::manifest::ManifestFacts;
use super::paths::{MANIFEST, folder_name};
use crate::intake::tree::{EntryKind, FolderEntry};
use crate::intake::{names, text};
use crate::report::intake::Limit;

/// The folder of the package, if `real` is its `src/`, a file in there, or its manifest.
pub fn whole_package(real: &Path, expected: &ExpectedPackage) -> Option<PathBuf> {
    if real.ends_with(MANIFEST) {
        return real.parent().map(Path::to_owned);
    }
    let src = real.ancestors().find(|folder| folder.ends_with("src") && folder.is_dir())?;
    let package = src.parent()?;
    // Many people keep all their work in a `src/` that is no package's.
    let has_a_file = expected.files.iter().any(|file| package.join(&file.path).is_file());
    let is_code = real == src || (real.is_file() && names::is_rust(&real.to_string_lossy()));
    if has_a_file && is_code { Some(package.to_owned()) } else { None }
}

/// Whether the paths `given` are different files of the package, side by side: `area.rs border.rs`.
pub fn are_files_of_one_package(given: &[FolderEntry], expected: &ExpectedPackage) -> bool {
    let are_parts = given.iter().all(|entry| names::is_rust(&entry.name) && expected.has_part(&entry.name));
    let stems: BTreeSet<String> = given.iter().map(|entry| names::first_stem(&entry.name)).collect();
    let folders: BTreeSet<String> =
        given.iter().map(|entry| entry.origin().replace(&entry.name, "")).collect();
    let are_different = stems.len() == given.len();
    are_parts && are_different && folders.len() == 1
}

/// Whether a folder that holds `entries` is one student's, where it could be taken for a class.
pub fn is_one_submission(entries: &[FolderEntry], expected: &ExpectedPackage) -> bool {
    let work: Vec<&FolderEntry> = entries.iter().filter(|entry| entry.may_be_work()).collect();
    let parts = work.iter().filter(|entry| expected.has_part(&entry.name)).count();
    let others = work.len() - parts;
    // In a class, one student may have left the name `area.rs`.
    if parts > 0 && others <= parts {
        return true;
    }
    let is_workspace = manifest_among(entries).is_some_and(|manifest| manifest.is_workspace);
    let namesakes = work.iter().filter(|entry| is_this_package(entry, expected)).count();
    if is_workspace && namesakes <= 1 {
        return true;
    }
    let has_this_sheet = work.iter().any(|entry| expected.is_called(folder_name(&entry.name)));
    has_this_sheet && work.iter().all(|entry| is_no_students_name(entry, expected))
}

/// Whether `entry` is this sheet's folder, a backup, the starter or another assignment.
fn is_no_students_name(entry: &FolderEntry, expected: &ExpectedPackage) -> bool {
    let name = folder_name(&entry.name);
    let is_a_sheet = expected.is_called(name) || expected.is_another_sheet(name);
    let is_another_package = package_name(entry).is_some() && !is_this_package(entry, expected);
    is_a_sheet || is_another_package || expected.is_backup(name) || name == "starter"
}

fn is_this_package(entry: &FolderEntry, expected: &ExpectedPackage) -> bool {
    package_name(entry).is_some_and(|name| expected.is_called(&name))
}

fn package_name(entry: &FolderEntry) -> Option<String> {
    let EntryKind::Folder(folder) = &entry.kind else { return None };
    manifest_among(&folder.entries("", None).ok()?)?.name
}

/// A manifest that cannot be read is reported when its submission is.
fn manifest_among(entries: &[FolderEntry]) -> Option<ManifestFacts> {
    let entry = entries.iter().find(|entry| entry.name == MANIFEST)?;
    let EntryKind::File(file) = &entry.kind else { return None };
    let bytes = file.read(Limit::FileBytes).ok()?;
    Some(ManifestFacts::of(&text::decode(&bytes)?.text))
}
