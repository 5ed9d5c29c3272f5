//! A folder being filled from the paths in an archive.

use std::collections::BTreeMap;

use super::tree::{Entry, Folder, Node};
use super::{limits, names};
use crate::report::intake::Limit;

#[derive(Default)]
pub struct Listing {
    folders: BTreeMap<String, Listing>,
    pub files: Vec<Entry>,
}

/// The names along `path`, without those that would lead out of its folder: a root, a drive, `..`.
pub fn steps(path: &str) -> Vec<&str> {
    let is_drive = |step: &str| matches!(step.as_bytes(), [_, b':']);
    path.split(['/', '\\']).filter(|step| !matches!(*step, "" | "." | "..") && !is_drive(step)).collect()
}

impl Listing {
    /// The folder at the end of `steps`, unless it is in litter.
    pub fn folder(&mut self, steps: &[&str]) -> Option<&mut Listing> {
        let (mut folder, mut path) = (self, String::new());
        // What lies deeper is refused in any case, and would make the tree as deep as a path is long.
        for step in steps.iter().take(2 * limits::most(Limit::FolderDepth) as usize) {
            if names::is_litter(&path, step) {
                return None;
            }
            path.extend([step, "/"]);
            folder = folder.folders.entry(step.to_string()).or_default();
        }
        Some(folder)
    }

    /// The folder and name of the file at `path`, unless it is litter.
    pub fn place(&mut self, path: &str) -> Option<(&mut Listing, String)> {
        let steps = steps(path);
        let (name, steps) = steps.split_last()?;
        let folder = self.folder(steps)?;
        (!names::is_litter("", name)).then(|| (folder, name.to_string()))
    }

    pub fn into_folder(self) -> Folder {
        let folders = self.folders.into_iter();
        let mut entries: Vec<Entry> =
            folders.map(|(name, inside)| Entry { name, node: Node::Folder(inside.into_folder()) }).collect();
        entries.extend(self.files);
        entries.sort_by(|left, right| left.name.cmp(&right.name));
        Folder::Archived(entries.into())
    }
}
