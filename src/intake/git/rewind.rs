//! Finds the clones in a submission, and puts in place of each the files that it had at the deadline.

use std::path::Path;
use std::sync::Arc;

use super::deadline::Deadline;
use super::files::TreeLister;
use super::folder::{DOT_GIT, GitFolder};
use super::head;
use super::history::History;
use super::objects::Objects;
use crate::intake::limits::{self, Spending};
use crate::intake::tree::{EntryKind, Folder, FolderEntry};
use crate::intake::unread::Unread;
use crate::report::intake::{Cause, Limit, Note};

/// Of `parts`, only what was committed in time. Parts that hold no clone at all stay as they are, with a note.
pub fn to_deadline(
    parts: &[FolderEntry],
    deadline: Deadline,
    out: Option<&Path>,
    notes: &mut Vec<Note>,
) -> Result<Vec<FolderEntry>, Unread> {
    let mut rewinder = Rewinder {
        deadline,
        out,
        notes,
        spending: Spending::default(),
        outside: Vec::new(),
        unread: Vec::new(),
    };
    let mut in_time = Vec::new();
    for part in parts {
        if let Some(rewound) = rewinder.entry(part, "")? {
            in_time.push(rewound);
        }
    }
    let Rewinder { outside, unread, .. } = rewinder;
    if in_time.is_empty() {
        if let Some(cause) = unread.into_iter().next() {
            return Err(cause.into());
        }
        notes.push(Note::NotAClone);
        return Ok(parts.to_vec());
    }
    // Of several clones, the one that cannot be read may be another assignment's.
    for cause in unread {
        let Cause::UnreadableClone { file, flaw } = cause else { return Err(cause.into()) };
        notes.push(Note::CloneNotRead { file, flaw });
    }
    if !outside.is_empty() {
        notes.push(Note::OutsideClone { files: outside });
    }
    Ok(in_time)
}

struct Rewinder<'a> {
    deadline: Deadline,
    /// The folder named by `--out`, which is never read.
    out: Option<&'a Path>,
    notes: &'a mut Vec<Note>,
    spending: Spending,
    /// The files that may be work, and are in no clone.
    outside: Vec<String>,
    /// Why each clone that gave no files gave none.
    unread: Vec<Cause>,
}

impl Rewinder<'_> {
    /// What the clones in `entry` held in time, if anything. `path` is that of its contents in the submission.
    fn entry(&mut self, entry: &FolderEntry, path: &str) -> Result<Option<FolderEntry>, Unread> {
        let EntryKind::Folder(folder) = &entry.kind else {
            if entry.may_be_work() {
                self.outside.push(entry.name.clone());
            }
            return Ok(None);
        };
        let rewound = match entry.place().and_then(GitFolder::of) {
            Some(git) => self.clone_if_readable(&git, path),
            None => self.clones_in(folder, path)?,
        };
        Ok(rewound.map(|folder| FolderEntry { name: entry.name.clone(), kind: EntryKind::Folder(folder) }))
    }

    fn clones_in(&mut self, folder: &Folder, path: &str) -> Result<Option<Folder>, Unread> {
        limits::check(Limit::FolderDepth, path.matches('/').count() as u64)?;
        let mut in_time = Vec::new();
        for entry in folder.entries(path, self.out)? {
            self.spending.spend(Limit::Entries, 1)?;
            let inside = format!("{path}{}/", entry.name);
            if let Some(rewound) = self.entry(&entry, &inside)? {
                in_time.push(rewound);
            }
        }
        if in_time.is_empty() { Ok(None) } else { Ok(Some(Folder::Archived(in_time.into()))) }
    }

    fn clone_if_readable(&mut self, git: &GitFolder, path: &str) -> Option<Folder> {
        match self.files_in_time(git, &format!("{path}{DOT_GIT}")) {
            Ok(folder) => Some(folder),
            Err(cause) => {
                self.unread.push(cause);
                None
            }
        }
    }

    /// `name` is how messages name the repository.
    fn files_in_time(&mut self, git: &GitFolder, name: &str) -> Result<Folder, Cause> {
        let unreadable = |flaw| Cause::UnreadableClone { file: name.to_owned(), flaw };
        let head = head::commit(git).map_err(unreadable)?;
        let objects = Objects::open(git, name, head.kind()).map_err(unreadable)?;
        let history = History { git, objects: &objects, deadline: self.deadline };
        let tree = history.tree_in_time(head, self.notes)?;
        let mut lister = TreeLister { objects: Arc::new(objects), spending: &mut self.spending };
        lister.folder(tree, "")
    }
}
