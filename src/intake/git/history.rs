//! Goes back along a branch to the deadline.
//!
//! Only first parents are followed, so work that was merged in after the deadline does not count.

use gix_hash::ObjectId;
use gix_object::{CommitRefIter, Kind};
use jiff::Timestamp;
use jiff::tz::Offset;

use super::deadline::Deadline;
use super::folder::GitFolder;
use super::objects::Objects;
use crate::report::intake::{Cause, CloneFlaw, Limit, Note};

/// How many commits may come after the deadline.
const MOST_LATER: usize = 10_000;
/// How many commits before the graded one have their dates checked.
const MOST_CHECKED: usize = 100;

struct Commit {
    id: ObjectId,
    tree: ObjectId,
    first_parent: Option<ObjectId>,
    time: Timestamp,
    /// The committer's time zone.
    offset: Offset,
}

pub struct History<'a> {
    pub git: &'a GitFolder,
    pub objects: &'a Objects,
    pub deadline: Deadline,
}

impl History<'_> {
    /// The tree of the last commit in time, starting from `head`. The notes say which commit that is.
    pub fn tree_in_time(&self, head: ObjectId, notes: &mut Vec<Note>) -> Result<ObjectId, Cause> {
        let mut later = 0;
        let found = self.last_in_time(head, &mut later);
        if let Ok(commit) = &found {
            let date = commit.time.display_with_offset(commit.offset).to_string();
            notes.push(Note::GradedCommit { commit: commit.id.to_string(), date });
            if let Some(ancestor) = self.late_ancestor(commit) {
                notes.push(Note::DatesOutOfOrder { commit: ancestor.to_string() });
            }
        }
        if later > 0 {
            notes.push(Note::LaterCommits { count: later });
        }
        Ok(found?.tree)
    }

    /// Counts in `later` the commits that it passes, even if it then finds none in time.
    fn last_in_time(&self, head: ObjectId, later: &mut usize) -> Result<Commit, Cause> {
        let shallow = self.git.text("shallow").map_err(|flaw| self.objects.cause(flaw))?;
        let mut commit = self.read(head)?;
        while !self.deadline.admits(commit.time) {
            *later += 1;
            if *later > MOST_LATER {
                return Err(self.objects.cause(CloneFlaw::LongHistory));
            }
            let Some(parent) = commit.first_parent else {
                return Err(self.objects.cause(CloneFlaw::NoCommitInTime));
            };
            let id = commit.id.to_string();
            commit = match self.read(parent) {
                Ok(parent) => parent,
                Err(_) if shallow.lines().any(|line| line == id) => {
                    return Err(self.objects.cause(CloneFlaw::ShallowHistory));
                }
                Err(cause) => return Err(cause),
            };
        }
        Ok(commit)
    }

    /// A commit that `graded` builds on, and that is dated after the deadline. It shows a wrong clock or a forged date.
    fn late_ancestor(&self, graded: &Commit) -> Option<ObjectId> {
        let mut next = graded.first_parent;
        for _ in 0..MOST_CHECKED {
            let commit = self.read(next?).ok()?;
            if !self.deadline.admits(commit.time) {
                return Some(commit.id);
            }
            next = commit.first_parent;
        }
        None
    }

    fn read(&self, id: ObjectId) -> Result<Commit, Cause> {
        let bytes = self.objects.read(id, Kind::Commit, Limit::FileBytes)?;
        parse(id, &bytes).ok_or_else(|| self.objects.damaged())
    }
}

fn parse(id: ObjectId, bytes: &[u8]) -> Option<Commit> {
    let fields = || CommitRefIter::from_bytes(bytes, id.kind());
    let date = fields().committer().ok()?.time().ok()?;
    Some(Commit {
        id,
        tree: fields().tree_id().ok()?,
        first_parent: fields().parent_ids().next(),
        time: Timestamp::from_second(date.seconds).ok()?,
        offset: Offset::from_seconds(date.offset).unwrap_or(Offset::UTC),
    })
}
