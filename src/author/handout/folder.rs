//! Writes a handout in a folder, or updates the one that is there and keeps the student's files.

use std::fs;
use std::path::{Component, Path};

use super::contents;
use crate::author::vacant;
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::harness::project::{KIT, ORIGINALS, SHEET_FOLDER};
use crate::language::Language;
use crate::sheet::Material;

const STARTER: &str = "src/lib.rs";
/// The folder in which a student has nothing of their own.
const OUR_FOLDER: &str = ".tme/";
/// Its first line is the sheet's name. Each other line is a file that is ours to replace or remove.
const LISTING: &str = ".tme/contents.txt";
/// Where an update keeps the case files that it replaces, unless it knows that they were not edited.
pub const REPLACED: &str = ".tme/replaced/";

/// Writes the handout in `folder`, which must be empty unless this is an `update` of it.
/// Gives the names of the files that were set aside in [`REPLACED`].
pub fn write(material: Material, cache: Cache, folder: &Path, update: bool) -> Result<Vec<String>> {
    let earlier = earlier_files(&material.name, folder, update)?;
    let mut files = contents::files(&material, cache)?;
    files.insert(LISTING.into(), listing(&material.name, &files).into());
    if !folder.join(STARTER).exists() {
        files.insert(STARTER.into(), contents::starter(&material)?.into());
    }

    let replaced = edited_cases(folder, &earlier, &files);
    files::write_all(&folder.join(REPLACED), &replaced)?;
    for path in &earlier {
        if !files.contains_key(path) {
            remove_stale(folder, path);
        }
    }
    write_changed(folder, &files)?;
    Ok(replaced.into_keys().collect())
}

/// The language in which the handout in `folder` was made, if there is one.
pub fn language(folder: &Path) -> Option<Language> {
    let json = fs::read(folder.join(KIT)).ok()?;
    // Only this key is read, since the rest may be as an earlier release wrote it.
    let kit: serde_json::Value = serde_json::from_slice(&json).ok()?;
    kit["language"].as_str()?.parse().ok()
}

fn listing(sheet: &str, files: &Files) -> String {
    let mut listing = format!("{sheet}\n");
    for path in files.keys() {
        listing += &format!("{path}\n");
    }
    listing
}

/// The files that an earlier handout put in `folder`, and that may be removed.
fn earlier_files(sheet: &str, folder: &Path, update: bool) -> Result<Vec<String>> {
    if vacant::is_vacant(folder)? {
        return Ok(Vec::new());
    }
    let refusal = |why: &str| Error::new(format!("{} is not empty{why}", folder.display()));
    let listing = fs::read_to_string(folder.join(LISTING)).unwrap_or_default();
    let mut lines = listing.lines();
    let Some(earlier_sheet) = lines.next() else { return Err(refusal(", and is not a handout")) };
    if earlier_sheet != sheet {
        return Err(refusal(&format!(": it is a handout of `{earlier_sheet}`")));
    }
    if !update {
        return Err(refusal("; `--update` refreshes a handout and keeps the student's files"));
    }
    Ok(lines.filter(|path| is_ours(path)).map(str::to_owned).collect())
}

/// The listing has been in a student's hands, so it could name `src/lib.rs`, or `.tme/../../notes`.
fn is_ours(path: &str) -> bool {
    let is_in_our_folders = path.starts_with(SHEET_FOLDER) || path.starts_with(OUR_FOLDER);
    let stays_inside = Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
    is_in_our_folders && stays_inside
}

/// The case files of `folder` that are about to be replaced, and to which a student may have added.
fn edited_cases(folder: &Path, earlier: &[String], new: &Files) -> Files {
    let mut edited = Files::new();
    for path in earlier {
        let Some(name) = path.strip_prefix(SHEET_FOLDER) else { continue };
        if !name.starts_with("cases/") {
            continue;
        }
        let Ok(bytes) = fs::read(folder.join(path)) else { continue };
        let is_as_handed_out = holds(&folder.join(ORIGINALS).join(name), &bytes);
        let is_up_to_date = new.get(path) == Some(&bytes);
        if !is_as_handed_out && !is_up_to_date {
            edited.insert(name.to_owned(), bytes);
        }
    }
    edited
}

/// Removes a file that the new handout lacks, and the folders that this leaves empty.
fn remove_stale(folder: &Path, path: &str) {
    // The student may have removed it already.
    let _ = fs::remove_file(folder.join(path));
    for parent in Path::new(path).ancestors().skip(1) {
        let was_empty = fs::remove_dir(folder.join(parent)).is_ok();
        if !was_empty {
            break;
        }
    }
}

/// An unchanged file keeps its date, so that cargo does not build the runner again.
fn write_changed(folder: &Path, files: &Files) -> Result<()> {
    for (name, bytes) in files {
        let path = folder.join(name);
        if !holds(&path, bytes) {
            files::replace(&path, bytes)?;
        }
    }
    Ok(())
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    fs::read(path).is_ok_and(|on_disk| on_disk == bytes)
}
