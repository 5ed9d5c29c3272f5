//! Files in memory, and how they get there and back.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::Path;

use walkdir::WalkDir;

use crate::error::{Error, Result};

/// Contents by relative path, with `/` on every platform.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Every file under `folder`, apart from hidden ones.
pub fn read_all(folder: &Path) -> Result<Files> {
    let mut files = Files::new();
    let walk = WalkDir::new(folder).min_depth(1).follow_links(true).into_iter();
    for entry in walk.filter_entry(|entry| !entry.is_hidden()) {
        let entry = entry.map_err(|cause| Error::io("read", folder)(cause.into()))?;
        if entry.file_type().is_file() {
            let name = entry.relative_path().to_string_lossy().replace('\\', "/");
            files.insert(name, read(entry.path())?);
        }
    }
    Ok(files)
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(Error::io("read", path))
}

pub fn write_all(folder: &Path, files: &Files) -> Result<()> {
    for (name, bytes) in files {
        let path = folder.join(name);
        create_parent(&path)?;
        fs::write(&path, bytes).map_err(Error::io("write", &path))?;
    }
    Ok(())
}

/// Writes `path` whole or not at all.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut builder = tempfile::Builder::new();
    // As for any new file: a temporary one is private by default.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let written = builder.tempfile_in(create_parent(path)?).and_then(|mut file| {
        file.as_file_mut().write_all(bytes)?;
        Ok(file.persist(path)?)
    });
    written.map(drop).map_err(Error::io("write", path))
}

/// Whether `folder` is missing, empty, or a repository with nothing in it yet.
#[cfg(feature = "instructor")]
pub fn is_vacant(folder: &Path) -> Result<bool> {
    if !folder.exists() {
        return Ok(true);
    }
    let mut entries = fs::read_dir(folder).map_err(Error::io("read", folder))?;
    Ok(entries.all(|entry| entry.is_ok_and(|entry| entry.file_name() == ".git")))
}

fn create_parent(path: &Path) -> Result<&Path> {
    let parent = path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
    fs::create_dir_all(parent).map_err(Error::io("create", parent))?;
    Ok(parent)
}

/// The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, with `\n` for every
/// line end. For any other encoding, the number of the first line that cannot be read.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    let line_after = |text: &[u8]| 1 + text.iter().filter(|byte| **byte == b'\n').count();
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let mut text = String::new();
        for c in char::decode_utf16(pairs.iter().map(|pair| unit(*pair))) {
            text.push(c.ok().filter(|c| *c != '\0').ok_or_else(|| line_after(text.as_bytes()))?);
        }
        if odd.is_empty() { Ok(text) } else { Err(line_after(text.as_bytes())) }
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, ..] => utf16(u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=127, ..] => utf16(u16::from_be_bytes)?,
        _ => str::from_utf8(bytes).map_err(|bad| line_after(&bytes[..bad.valid_up_to()]))?.to_owned(),
    };
    Ok(text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n"))
}
