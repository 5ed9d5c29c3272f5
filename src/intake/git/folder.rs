//! The folder in which a clone keeps its history. No path in it leads outside.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::intake::limits::read_up_to;
use crate::report::intake::CloneFlaw;

pub const DOT_GIT: &str = ".git";

/// The most that is read of a list of branches or of commits.
const TEXT_BYTES: u64 = 16 * 1024 * 1024;

#[derive(Clone)]
pub struct GitFolder {
    path: PathBuf,
}

impl GitFolder {
    /// The history of `clone`, if that is a clone. A bare clone is its own history.
    pub fn of(clone: &Path) -> Option<GitFolder> {
        let path = clone.join(DOT_GIT);
        if path.symlink_metadata().is_ok() {
            return Some(GitFolder { path });
        }
        let is_bare =
            clone.join("HEAD").is_file() && clone.join("objects").is_dir() && clone.join("refs").is_dir();
        is_bare.then(|| GitFolder { path: clone.to_owned() })
    }

    /// Fails if `.git` is a link, or a file that names another folder.
    pub fn require_inside(&self) -> Result<(), CloneFlaw> {
        let metadata = self.path.symlink_metadata().map_err(|_| CloneFlaw::DamagedHistory)?;
        if metadata.is_dir() { Ok(()) } else { Err(CloneFlaw::HistoryElsewhere) }
    }

    /// The path of the file or folder `name`, such as `refs/heads/main`, if there is one.
    pub fn find(&self, name: &str) -> Result<Option<PathBuf>, CloneFlaw> {
        let mut path = self.path.clone();
        for step in name.split('/') {
            if matches!(step, "" | "." | "..") || step.contains(['\\', ':']) {
                return Err(CloneFlaw::DamagedHistory);
            }
            path.push(step);
            let kind = match path.symlink_metadata() {
                Ok(metadata) => metadata.file_type(),
                Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
                Err(_) => return Err(CloneFlaw::DamagedHistory),
            };
            if kind.is_symlink() {
                return Err(CloneFlaw::HistoryElsewhere);
            }
            // To open a FIFO would wait for ever.
            if !kind.is_dir() && !kind.is_file() {
                return Err(CloneFlaw::DamagedHistory);
            }
        }
        Ok(Some(path))
    }

    pub fn has(&self, name: &str) -> bool {
        matches!(self.find(name), Ok(Some(_)))
    }

    pub fn open(&self, name: &str) -> Result<Option<fs::File>, CloneFlaw> {
        let Some(path) = self.find(name)? else { return Ok(None) };
        let file = fs::File::open(path).map_err(|_| CloneFlaw::DamagedHistory)?;
        Ok(Some(file))
    }

    /// The text of the file `name`. It is empty if there is no such file.
    pub fn text(&self, name: &str) -> Result<String, CloneFlaw> {
        let Some(file) = self.open(name)? else { return Ok(String::new()) };
        let bytes = read_up_to(file, TEXT_BYTES).map_err(|_| CloneFlaw::DamagedHistory)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}
