//! A folder being filled from the paths in an archive.

use std::collections::BTreeMap;

use super::tree::{EntryKind, Folder, FolderEntry};
use super::{limits, names};
use crate::report::intake::Limit;

/// Deeper folders are not made, or one long path would make a very deep tree. What they hold is refused anyway.
const DEEPEST: usize = 2 * limits::most(Limit::FolderDepth) as usize;

#[derive(Default)]
pub struct Listing {
    folders: BTreeMap<String, Listing>,
    files: Vec<FolderEntry>,
}

/// Where a file will go, once it has been read.
pub struct FileSlot<'a> {
    folder: &'a mut Listing,
    name: String,
}

impl FileSlot<'_> {
    pub fn fill(self, kind: EntryKind) {
        self.folder.files.push(FolderEntry { name: self.name, kind });
    }
}

impl Listing {
    pub fn add_folder(&mut self, path: &str) {
        self.folder(&steps(path));
    }

    /// Where the file at `path` goes, unless it is litter.
    pub fn slot(&mut self, path: &str) -> Option<FileSlot<'_>> {
        let mut steps = steps(path);
        let name = steps.pop()?;
        let folder = self.folder(&steps)?;
        if names::is_litter("", name) {
            return None;
        }
        Some(FileSlot { folder, name: name.to_owned() })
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
        entries.extend(self.files);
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
