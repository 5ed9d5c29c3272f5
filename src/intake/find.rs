//! From the paths of the command line to submissions, each with an id of its own.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::class::{self, Extent};
use super::git::deadline::Deadline;
use super::git::folder::GitFolder;
use super::package::{self, ExpectedPackage};
use super::submission::{IntakeSettings, KeptCode, Submission};
use super::tree::{EntryKind, Folder, FolderEntry};
use super::unread::Unread;
use crate::error::{Error, Result};
use crate::rust::api::Api;

/// What to look for, and where.
pub struct IntakeRequest<'a> {
    pub paths: &'a [PathBuf],
    pub extent: Extent,
    pub api: Api,
    /// `None` for a sheet of one file.
    pub package: Option<ExpectedPackage>,
    /// The folder of results, which is never read as a submission.
    pub out: Option<&'a Path>,
    pub deadline: Option<Deadline>,
    /// The rows to grade again from the code that a folder of results has kept.
    pub kept: Vec<KeptCode>,
}

/// The submissions that are asked for, sorted by id. No two have the same id, even ignoring case.
pub fn find(request: IntakeRequest<'_>) -> Result<Vec<Submission>> {
    let settings = IntakeSettings {
        api: Arc::new(request.api),
        package: request.package.map(Arc::new),
        out: request.out.and_then(|out| out.canonicalize().ok()),
        deadline: request.deadline,
    };
    let given = given_entries(request.paths, request.extent, &settings)?;
    let extent = if is_one_clone(&given, request.extent, &settings) { Extent::One } else { request.extent };
    let mut submissions = Vec::new();
    for kept in request.kept {
        submissions.push(Submission::from_kept(kept, &settings));
    }
    submissions.extend(class::submissions(given, extent, &settings).map_err(Unread::into_error)?);
    if submissions.is_empty() {
        return Err(Error::new("no submission was found: the folder named by --out is never graded"));
    }
    separate_namesakes(&mut submissions);
    submissions.sort_by(|left, right| left.id.cmp(&right.id));
    Ok(submissions)
}

/// With a deadline, a clone is one submission, whatever its files of today look like.
fn is_one_clone(given: &[FolderEntry], extent: Extent, settings: &IntakeSettings) -> bool {
    let [only] = given else { return false };
    extent == Extent::Unknown && only.place().is_some_and(|folder| has_deadline(folder, settings))
}

fn has_deadline(folder: &Path, settings: &IntakeSettings) -> bool {
    settings.deadline.is_some() && GitFolder::of(folder).is_some()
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
            by_real_path.insert(folder.clone(), package_entry(&folder, settings)?);
        } else if Some(&real) != settings.out.as_ref() {
            let entry = FolderEntry::given(path, real.clone())?;
            by_real_path.insert(real, entry);
        }
    }
    Ok(by_real_path.into_values().collect())
}

/// The package in `folder`, with no more than its `src/` and its manifest, unless its history is needed.
fn package_entry(folder: &Path, settings: &IntakeSettings) -> Result<FolderEntry> {
    let whole = FolderEntry::given(folder, folder.to_owned())?;
    if has_deadline(folder, settings) {
        return Ok(whole);
    }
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
            submission.note_shared_name();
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

/// The id of a submission whose name is taken, such as `lib-2`.
pub fn numbered(id: &str, number: u64) -> String {
    format!("{id}-{number}")
}
