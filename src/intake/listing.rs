//! A folder being filled from the paths in an archive.

use std::collections::BTreeMap;

use super::tree::{EntryKind, File, Folder, FolderEntry};
use super::unread::OwnedArchive;
use super::{limits, names};
use crate::report::intake::Limit;

/// Deeper folders are not made, or one long path would make a very deep tree. What they hold is refused anyway.
const DEEPEST: usize = 2 * limits::most(Limit::FolderDepth) as usize;

#[derive(Default)]
pub struct Listing {
    folders: BTreeMap<String, Listing>,
    files: BTreeMap<String, EntryKind>,
}

/// Where a file will go, once it has been read.
pub struct FileSlot<'a> {
    folder: &'a mut Listing,
    name: String,
    /// The archive and the path in it, for a message.
    place: String,
}

impl FileSlot<'_> {
    /// An archive may repeat a path. Identical copies count as one.
    pub fn fill(self, kind: EntryKind) {
        let earlier = self.folder.files.get(&self.name);
        if earlier.is_some_and(|earlier| !are_identical(earlier, &kind)) {
            self.fill_as_disputed();
        } else {
            self.folder.files.insert(self.name, kind);
        }
    }

    /// The archive has different files at this path. Only the submission that needs the file is refused.
    pub fn fill_as_disputed(self) {
        let file = File::Repeated { place: self.place };
        self.folder.files.insert(self.name, EntryKind::File(file));
    }
}

fn are_identical(left: &EntryKind, right: &EntryKind) -> bool {
    match (left, right) {
        (EntryKind::File(left), EntryKind::File(right)) => have_same_content(left, right),
        (EntryKind::Special, EntryKind::Special) => true,
        _ => false,
    }
}

fn have_same_content(left: &File, right: &File) -> bool {
    match (left, right) {
        (File::Loaded(left), File::Loaded(right)) => left == right,
        (File::Zipped(left, left_index), File::Zipped(right, right_index)) => {
            left.checksum(*left_index) == right.checksum(*right_index)
        }
        // Both are too large, which is the better reason to give.
        (File::Skipped, File::Skipped) => true,
        _ => false,
    }
}

impl Listing {
    pub fn add_folder(&mut self, path: &str) {
        self.folder(&steps(path));
    }

    /// Where the file at `path` goes, unless it is litter.
    pub fn slot(&mut self, path: &str, archive: &OwnedArchive) -> Option<FileSlot<'_>> {
        let mut steps = steps(path);
        let name = steps.pop()?;
        let folder = self.folder(&steps)?;
        if names::is_litter("", name) {
            return None;
        }
        Some(FileSlot { folder, name: name.to_owned(), place: archive.with_entry(path) })
    }

    /// The folder at the end of `steps`, which is made if it is new. It is `None` if it lies in litter.
    fn folder(&mut self, steps: &[&str]) -> Option<&mut Listing> {
        let mut folder = self;
        let mut path = String::new();
        for step in steps.iter().take(DEEPEST) {
            if names::is_litter(&path, step) {
                return None;
            }
            path.push_str(step);
            path.push('/');
            folder = folder.folders.entry(step.to_string()).or_default();
        }
        Some(folder)
    }

    pub fn into_folder(self) -> Folder {
        let mut entries = Vec::new();
        for (name, inside) in self.folders {
            entries.push(FolderEntry { name, kind: EntryKind::Folder(inside.into_folder()) });
        }
        for (name, kind) in self.files {
            entries.push(FolderEntry { name, kind });
        }
        entries.sort_by(|left, right| left.name.cmp(&right.name));
        Folder::Archived(entries.into())
    }
}

/// The names along `path`, without those that would lead out of its folder: a root, a drive, `..`.
fn steps(path: &str) -> Vec<&str> {
    path.split(['/', '\\']).filter(|step| is_name(step)).collect()
}

fn is_name(step: &str) -> bool {
    let is_drive = step.len() == 2 && step.ends_with(':');
    !is_drive && !matches!(step, "" | "." | "..")
}
