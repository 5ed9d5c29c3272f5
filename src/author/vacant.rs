//! Where a course, a sheet or a handout may be written.

use std::io;
use std::path::Path;

use walkdir::WalkDir;

use crate::error::{Error, Result};

/// Whether `folder` is missing, empty, or a repository with nothing in it yet.
pub fn is_vacant(folder: &Path) -> Result<bool> {
    if !folder.exists() {
        return Ok(true);
    }
    // Without the final `.`, a file would be walked as if it were an empty folder.
    let inside = folder.join(".");
    for entry in WalkDir::new(inside).min_depth(1).max_depth(1) {
        let entry = entry.map_err(|error| unreadable(folder, error))?;
        if entry.file_name() != ".git" {
            return Ok(false);
        }
    }
    Ok(true)
}

fn unreadable(folder: &Path, error: walkdir::Error) -> Error {
    let cause = error.io_error().map_or_else(|| error.to_string(), io::Error::to_string);
    Error::new(format!("cannot read {}: {cause}", folder.display()))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn only_a_missing_folder_an_empty_one_or_a_new_repository_is_vacant() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        assert!(is_vacant(&folder.join("missing")).unwrap());
        assert!(is_vacant(folder).unwrap());

        fs::create_dir_all(folder.join(".git/objects")).unwrap();
        assert!(is_vacant(folder).unwrap());

        let file = folder.join(".notes");
        fs::write(&file, "").unwrap();
        assert!(!is_vacant(folder).unwrap());
        #[cfg(unix)]
        assert!(is_vacant(&file).unwrap_err().to_string().contains(".notes: Not a directory"));
    }
}
