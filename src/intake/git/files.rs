//! Lists the files of a commit as a folder in memory, within the limits of any submission.

use std::sync::Arc;

use gix_hash::ObjectId;
use gix_object::tree::EntryRef;
use gix_object::{Kind, TreeRefIter};

use super::objects::{CommittedFile, Objects};
use crate::intake::limits::{self, Spending};
use crate::intake::names;
use crate::intake::tree::{EntryKind, File, Folder, FolderEntry};
use crate::report::intake::{Cause, Limit};

pub struct TreeLister<'a> {
    pub objects: Arc<Objects>,
    pub spending: &'a mut Spending,
}

impl TreeLister<'_> {
    /// `path` is the place of `tree` in the commit. It is empty, or ends with `/`.
    pub fn folder(&mut self, tree: ObjectId, path: &str) -> Result<Folder, Cause> {
        limits::check(Limit::FolderDepth, path.matches('/').count() as u64)?;
        let mut entries = Vec::new();
        // Git knows the empty tree without storing it.
        if tree.is_empty_tree() {
            return Ok(Folder::Archived(entries.into()));
        }
        let bytes = self.objects.read(tree, Kind::Tree, Limit::FileBytes)?;
        for entry in TreeRefIter::from_bytes(&bytes, tree.kind()) {
            let entry = entry.map_err(|_| self.objects.damaged())?;
            let name = names::decode(entry.filename);
            if !is_odd(&name) && names::is_litter(path, &name) {
                continue;
            }
            self.spending.spend(Limit::Entries, 1)?;
            limits::check(Limit::NameBytes, name.len() as u64)?;
            entries.push(self.entry(entry, name, path)?);
        }
        entries.sort_by(|left, right| left.name.cmp(&right.name));
        Ok(Folder::Archived(entries.into()))
    }

    fn entry(&mut self, entry: EntryRef<'_>, name: String, path: &str) -> Result<FolderEntry, Cause> {
        let id = entry.oid.to_owned();
        let is_link_or_submodule = !entry.mode.is_tree() && !entry.mode.is_blob();
        let kind = if is_odd(&name) || is_link_or_submodule {
            EntryKind::Special
        } else if entry.mode.is_tree() {
            EntryKind::Folder(self.folder(id, &format!("{path}{name}/"))?)
        } else {
            EntryKind::File(File::Committed(CommittedFile { objects: Arc::clone(&self.objects), id }))
        };
        Ok(FolderEntry { name, kind })
    }
}

/// Git would never write such a name, and it could lead out of its folder.
fn is_odd(name: &str) -> bool {
    matches!(name, "" | "." | "..") || name.contains(['/', '\\'])
}
