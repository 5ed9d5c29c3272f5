//! From the paths of the command line to submissions, each with an id of its own.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::class::{self, Extent};
use super::package::{self, ExpectedPackage};
use super::submission::{IntakeSettings, Submission};
use super::tree::{EntryKind, Folder, FolderEntry};
use super::unread::Unread;
use crate::error::{Error, Result};
use crate::report::intake::Note;
use crate::rust::api::Api;

/// The submissions in `paths`, sorted by id. No two have the same id, even ignoring case.
pub fn find(
    paths: &[PathBuf],
    extent: Extent,
    api: Api,
    package: Option<ExpectedPackage>,
    out: Option<&Path>,
) -> Result<Vec<Submission>> {
    let out = out.and_then(|out| out.canonicalize().ok());
    let settings = IntakeSettings { api: Arc::new(api), package: package.map(Arc::new), out };
    let given = given_entries(paths, extent, &settings)?;
    let mut submissions = class::submissions(given, extent, &settings).map_err(Unread::into_error)?;
    if submissions.is_empty() {
        return Err(Error::new("no submission was found: the folder named by --out is never graded"));
    }
    separate_namesakes(&mut submissions);
    submissions.sort_by(|left, right| left.id.cmp(&right.id));
    Ok(submissions)
}

/// An entry for each of `paths`. They are sorted by real path, so that neither the order of the
/// arguments nor a repeat changes an id.
fn given_entries(paths: &[PathBuf], extent: Extent, settings: &IntakeSettings) -> Result<Vec<FolderEntry>> {
    let mut by_real_path = BTreeMap::new();
    for path in paths {
        let real = path.canonicalize().map_err(Error::io("read", path))?;
        if extent != Extent::Class
            && let Some(expected) = &settings.package
            && let Some(folder) = package::whole_package(&real, expected)
        {
            by_real_path.insert(folder.clone(), package_entry(&folder)?);
        } else if Some(&real) != settings.out.as_ref() {
            let entry = FolderEntry::given(path, real.clone())?;
            by_real_path.insert(real, entry);
        }
    }
    Ok(by_real_path.into_values().collect())
}

/// The package in `folder`, with no more than its `src/` and its manifest.
fn package_entry(folder: &Path) -> Result<FolderEntry> {
    let whole = FolderEntry::given(folder, folder.to_owned())?;
    let mut parts = Folder::Disk(folder.to_owned()).entries("", None).map_err(Unread::into_error)?;
    parts.retain(|part| matches!(part.name.as_str(), "src" | "Cargo.toml"));
    Ok(FolderEntry { name: whole.name, kind: EntryKind::Folder(Folder::Archived(parts.into())) })
}

/// Numbers the submissions that share an id, without taking the id of any other.
fn separate_namesakes(submissions: &mut [Submission]) {
    let mut by_id: BTreeMap<String, Vec<&mut Submission>> = BTreeMap::new();
    for submission in submissions {
        by_id.entry(submission.id.to_lowercase()).or_default().push(submission);
    }
    let mut taken: HashSet<String> = by_id.keys().cloned().collect();
    for mut namesakes in by_id.into_values() {
        if namesakes.len() == 1 {
            continue;
        }
        for submission in &mut namesakes {
            submission.notes.push(Note::SharedName { origin: submission.origin.clone() });
        }
        // The first keeps its id.
        let mut number = 2;
        for submission in &mut namesakes[1..] {
            while taken.contains(&numbered(&submission.id, number).to_lowercase()) {
                number += 1;
            }
            submission.id = numbered(&submission.id, number);
            taken.insert(submission.id.to_lowercase());
        }
    }
}

fn numbered(id: &str, number: u64) -> String {
    format!("{id}-{number}")
}
