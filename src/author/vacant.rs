//! Where a course, a sheet or a handout may be written.

use std::fs;
use std::path::Path;

use crate::error::{Error, Result};

/// Whether `folder` is missing, empty, or a repository with nothing in it yet.
pub fn is_vacant(folder: &Path) -> Result<bool> {
    if !folder.exists() {
        return Ok(true);
    }
    let mut entries = fs::read_dir(folder).map_err(Error::io("read", folder))?;
    Ok(entries.all(|entry| entry.is_ok_and(|entry| entry.file_name() == ".git")))
}
