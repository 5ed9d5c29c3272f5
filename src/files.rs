//! Files in memory, and how they get there and back.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// Contents by relative path, with `/` on every platform.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Every file under `folder`, apart from hidden ones.
pub fn read_all(folder: &Path) -> Result<Files> {
    let mut files = Files::new();
    for entry in fs::read_dir(folder).map_err(Error::io("read", folder))? {
        let path = entry.map_err(Error::io("read", folder))?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with('.') {
            continue;
        }
        let kind = fs::metadata(&path).map_err(Error::io("read", &path))?;
        if kind.is_dir() {
            files.extend(
                read_all(&path)?.into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)),
            );
        } else if kind.is_file() {
            files.insert(name.into_owned(), read(&path)?);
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
    let written = create_unique(create_parent(path)?, ".tmp", |path| fs::File::create_new(path));
    let (draft, mut file) = written.map_err(Error::io("write", path))?;
    let written = file.write_all(bytes).and_then(|()| fs::rename(&draft, path));
    written.inspect_err(|_| drop(fs::remove_file(&draft))).map_err(Error::io("write", path))
}

/// A private folder, removed when dropped.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new(parent: &Path) -> Result<Scratch> {
        let builder = &mut fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
        let created = create_unique(parent, "tme-", |path| builder.create(path));
        created.map(|(path, ())| Scratch(path)).map_err(Error::io("create a folder in", parent))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// Tries names of `prefix` and six random digits until one is new.
fn create_unique<T>(
    parent: &Path,
    prefix: &str,
    create: impl Fn(&Path) -> io::Result<T>,
) -> io::Result<(PathBuf, T)> {
    loop {
        let path = std::path::absolute(parent)?
            .join(format!("{prefix}{:06x}", RandomState::new().hash_one(()) >> 40));
        match create(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            created => return created.map(|created| (path, created)),
        }
    }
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
    Ok(with_plain_line_ends(&text))
}

fn with_plain_line_ends(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}');
    // Looking is much quicker than replacing, in a handout's unoptimised build.
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

/// The same, with any other encoding read as [`without_stray_bytes`] does.
pub fn decode_leniently(bytes: &[u8]) -> String {
    decode(bytes).unwrap_or_else(|_| with_plain_line_ends(&without_stray_bytes(bytes)))
}

/// Each byte that is not part of a UTF-8 character is read as Windows-1252. That is right for a whole text
/// in that encoding, and for one stray byte among UTF-8.
pub fn without_stray_bytes(bytes: &[u8]) -> String {
    // From 0x80 to 0x9F. The rest is as in Unicode.
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let legacy = |byte: &u8| WINDOWS.chars().nth(usize::from(*byte) - 0x80).unwrap_or(char::from(*byte));
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(legacy)))
        .collect()
}
