//! Finds the submissions in what the instructor names.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::report::intake::{Cause, Note, Sender};
use crate::run::compiler::Source;

/// A submission that has been found but not yet read.
pub struct Submission {
    pub id: String,
    pub sender: Option<Sender>,
    path: PathBuf,
}

/// The submissions in `paths`, sorted by id. No two have the same id.
pub fn find(paths: &[PathBuf], _sheet: &str, _out: Option<&Path>) -> Result<Vec<Submission>> {
    let mut found = Vec::new();
    for path in paths {
        let path = path.canonicalize().map_err(Error::io("read", path))?;
        if path.is_file() || root(&path).is_some() {
            found.push(path);
            continue;
        }
        for entry in fs::read_dir(&path).map_err(Error::io("read", &path))? {
            let inside = entry.map_err(Error::io("read", &path))?.path();
            if inside.is_dir() || inside.extension().is_some_and(|extension| extension == "rs") {
                found.push(inside);
            }
        }
    }
    found.sort();
    let mut submissions: Vec<Submission> = Vec::new();
    for path in found {
        let name = if path.is_dir() { path.file_name() } else { path.file_stem() };
        let mut id = name.unwrap_or_default().to_string_lossy().into_owned();
        while submissions.iter().any(|other| other.id == id) {
            id.push('_');
        }
        submissions.push(Submission { id, sender: None, path });
    }
    if submissions.is_empty() {
        return Err(Error::new("no submission was found: give `.rs` files, crates, or a folder of them"));
    }
    submissions.sort_by(|left, right| left.id.cmp(&right.id));
    Ok(submissions)
}

fn root(folder: &Path) -> Option<&'static str> {
    ["src/lib.rs", "lib.rs"].into_iter().find(|root| folder.join(root).is_file())
}

impl Submission {
    pub fn read(&self) -> Result<(Result<Source, Cause>, Vec<Note>)> {
        Ok((self.source()?, Vec::new()))
    }

    fn source(&self) -> Result<Result<Source, Cause>> {
        if self.path.is_file() {
            let name = self.path.file_name().unwrap_or_default().to_string_lossy();
            return Ok(Ok(Source::single(&name, files::read(&self.path)?)));
        }
        let Some(root) = root(&self.path) else { return Ok(Err(Cause::NoSource)) };
        let folder = root.trim_end_matches("lib.rs");
        let files = files::read_all(&self.path.join(folder))?.into_iter();
        let files: Files = files.map(|(name, bytes)| (format!("{folder}{name}"), bytes)).collect();
        Ok(Ok(Source { root: root.to_owned(), files }))
    }
}
