//! Finds the commit that a clone has checked out.

use gix_hash::ObjectId;

use super::folder::GitFolder;
use crate::report::intake::CloneFlaw;

/// How many refs may lead one to the next. Git has the same limit.
const MOST_STEPS: usize = 5;

pub fn commit(git: &GitFolder) -> Result<ObjectId, CloneFlaw> {
    git.require_inside()?;
    if git.has("reftable") {
        return Err(CloneFlaw::Reftable);
    }
    let mut value = git.text("HEAD")?;
    for _ in 0..MOST_STEPS {
        let Some(name) = value.strip_prefix("ref:") else {
            return ObjectId::from_hex(value.trim().as_bytes()).map_err(|_| CloneFlaw::DamagedHistory);
        };
        value = value_of(git, name.trim())?;
    }
    Err(CloneFlaw::DamagedHistory)
}

/// What the ref `name` holds: a commit, or the name of another ref. Its own file is newer than `packed-refs`.
fn value_of(git: &GitFolder, name: &str) -> Result<String, CloneFlaw> {
    if !name.starts_with("refs/") {
        return Err(CloneFlaw::DamagedHistory);
    }
    if git.find(name)?.is_some() {
        return git.text(name);
    }
    for line in git.text("packed-refs")?.lines() {
        if let Some((commit, packed_name)) = line.split_once(' ')
            && packed_name == name
        {
            return Ok(commit.to_owned());
        }
    }
    // A branch has no ref until its first commit. If it has a log, it had a ref and has lost it.
    if git.has(&format!("logs/{name}")) {
        Err(CloneFlaw::DamagedHistory)
    } else {
        Err(CloneFlaw::NoCommitInTime)
    }
}
