//! Reads an archive that is no submission, such as one among a sheet's files.

use super::contents::Contents;
use super::tree::{EntryKind, File, FolderEntry};
use crate::files::Files;

/// The files that can be read in the archive `name`, with paths such as `data.zip/notes.txt`.
/// There are none if it is no archive.
pub fn unpack(name: &str, bytes: &[u8]) -> Files {
    let mut files = Files::new();
    let entry = FolderEntry { name: name.to_owned(), kind: EntryKind::File(File::Loaded(bytes.into())) };
    if !entry.is_archive() {
        return files;
    }
    let Ok(mut contents) = Contents::list(&[entry], None) else { return files };
    let paths: Vec<String> = contents.paths().cloned().collect();
    for path in paths {
        if let Ok(bytes) = contents.bytes(&path) {
            files.insert(path, bytes);
        }
    }
    files
}
