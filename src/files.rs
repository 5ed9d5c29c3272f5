//! Files in memory, and how they get there and back.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use walkdir::WalkDir;

use crate::error::{Error, Result};

/// Contents by relative path, with `/` on every platform.
pub type Files = BTreeMap<String, Vec<u8>>;

/// A temporary's name is one of these prefixes, and then a few random characters.
const SCRATCH_PREFIX: &str = "tme-";
const DRAFT_PREFIX: &str = ".tmp";
const RANDOM_CHARACTERS: usize = 6;

/// These are part of a package, though their names start with a dot.
const PACKAGE_SETTINGS: [&str; 2] = [".clippy.toml", ".rustfmt.toml"];

/// Every file under `folder`, apart from hidden ones and what cargo has built. Links are followed.
pub fn read_all(folder: &Path) -> Result<Files> {
    let about = fs::metadata(folder).map_err(Error::io("read", folder))?;
    if !about.is_dir() {
        return Err(Error::new(format!("cannot read {}: it is not a folder", folder.display())));
    }
    let walk = WalkDir::new(folder).min_depth(1).follow_links(true);
    let visible = walk.into_iter().filter_entry(|entry| !is_hidden(entry.path()) && !is_built(entry.path()));
    let mut files = Files::new();
    for entry in visible {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) if is_about_hidden_file(&error) => continue,
            Err(error) => return Err(walk_error(folder, &error)),
        };
        if entry.file_type().is_file() {
            files.insert(with_slashes(entry.relative_path()), read(entry.path())?);
        }
    }
    Ok(files)
}

fn is_hidden(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') && !PACKAGE_SETTINGS.contains(&name.as_ref())
}

/// Whether `path` is the `target/` of a package.
fn is_built(path: &Path) -> bool {
    path.ends_with("target") && path.is_dir() && path.with_file_name("Cargo.toml").exists()
}

/// A link that leads nowhere fails before the walk's filter sees its name. A hidden one is no fault:
/// Emacs keeps such a link, `.#lib.rs`, beside each file that is being edited.
fn is_about_hidden_file(error: &walkdir::Error) -> bool {
    error.depth() > 0 && error.path().is_some_and(is_hidden)
}

fn walk_error(folder: &Path, error: &walkdir::Error) -> Error {
    let path = error.path().unwrap_or(folder);
    Error::new(format!("cannot read {}: {}", path.display(), cause_of(error, path)))
}

fn cause_of(error: &walkdir::Error, path: &Path) -> String {
    if let Some(ancestor) = error.loop_ancestor() {
        return format!("it leads back to {}, in a loop of links", ancestor.display());
    }
    // The text of walkdir's own error leaves out what the system said.
    let cause = error.io_error().map(io::Error::to_string).unwrap_or_default();
    match fs::read_link(path) {
        Ok(target) => format!("it is a link to {}: {cause}", target.display()),
        Err(_) => cause,
    }
}

fn with_slashes(path: &Path) -> String {
    let names: Vec<_> = path.iter().map(|name| name.to_string_lossy()).collect();
    names.join("/")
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
    let folder = create_parent(path)?;
    write_and_rename(folder, path, bytes).map_err(Error::io("write", path))
}

fn write_and_rename(folder: &Path, path: &Path, bytes: &[u8]) -> io::Result<()> {
    // The draft is created like any file. If tempfile created it, only its owner could read it.
    let mut draft = temporary(DRAFT_PREFIX).make_in(folder, |draft| fs::File::create_new(draft))?;
    draft.as_file_mut().write_all(bytes)?;
    draft.persist(path)?;
    Ok(())
}

/// Creates the folder that `path` lies in, and returns it.
fn create_parent(path: &Path) -> Result<&Path> {
    let parent = match path.parent() {
        Some(parent) if parent != Path::new("") => parent,
        _ => Path::new("."),
    };
    fs::create_dir_all(parent).map_err(Error::io("create", parent))?;
    Ok(parent)
}

/// A private folder, removed when dropped. Its path is absolute.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new(parent: &Path) -> Result<Scratch> {
        let folder = std::path::absolute(parent).and_then(private_folder_in);
        folder.map(Scratch).map_err(Error::io("create a folder in", parent))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

#[cfg(unix)]
fn private_folder_in(parent: PathBuf) -> io::Result<TempDir> {
    use std::os::unix::fs::PermissionsExt;
    let owner_only = fs::Permissions::from_mode(0o700);
    temporary(SCRATCH_PREFIX).permissions(owner_only).tempdir_in(parent)
}

#[cfg(not(unix))]
fn private_folder_in(parent: PathBuf) -> io::Result<TempDir> {
    temporary(SCRATCH_PREFIX).tempdir_in(parent)
}

fn temporary(prefix: &'static str) -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(prefix).rand_bytes(RANDOM_CHARACTERS);
    builder
}

/// Whether this is the name of a [`Scratch`], or of a draft of [`replace`]. A run that is killed leaves them behind.
pub fn is_temporary(name: &str) -> bool {
    let random = name.strip_prefix(SCRATCH_PREFIX).or(name.strip_prefix(DRAFT_PREFIX));
    random.is_some_and(|random| random.len() == RANDOM_CHARACTERS)
}

/// The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, with `\n` for every
/// line end. For any other encoding, the number of the first line that cannot be read.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    // UTF-16 starts with a byte-order mark, or else with an ASCII character beside a zero.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, ..] => decode_utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=127, ..] => decode_utf16(bytes, u16::from_be_bytes)?,
        _ => decode_utf8(bytes)?,
    };
    Ok(with_plain_line_ends(&text))
}

fn decode_utf8(bytes: &[u8]) -> Result<String, usize> {
    match str::from_utf8(bytes) {
        Ok(text) => Ok(text.to_owned()),
        Err(error) => Err(last_line(&bytes[..error.valid_up_to()])),
    }
}

fn decode_utf16(bytes: &[u8], read_unit: fn([u8; 2]) -> u16) -> Result<String, usize> {
    let (pairs, left_over) = bytes.as_chunks();
    let units = pairs.iter().map(|pair| read_unit(*pair));
    let mut text = String::new();
    for decoded in char::decode_utf16(units) {
        match decoded {
            Ok('\0') | Err(_) => return Err(last_line(text.as_bytes())),
            Ok(character) => text.push(character),
        }
    }
    if left_over.is_empty() { Ok(text) } else { Err(last_line(text.as_bytes())) }
}

/// The number of the line on which `text` ends, from 1.
fn last_line(text: &[u8]) -> usize {
    1 + text.iter().filter(|byte| **byte == b'\n').count()
}

fn with_plain_line_ends(text: &str) -> String {
    const BYTE_ORDER_MARK: char = '\u{FEFF}';
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    // Looking is much quicker than replacing, in a handout's unoptimised build.
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

/// Like [`decode`], with any other encoding read as [`without_stray_bytes`] does.
pub fn decode_leniently(bytes: &[u8]) -> String {
    decode(bytes).unwrap_or_else(|_| with_plain_line_ends(&without_stray_bytes(bytes)))
}

/// Each byte that is not part of a UTF-8 character is read as Windows-1252. That is right for a whole text
/// in that encoding, and for one stray byte among UTF-8.
pub fn without_stray_bytes(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            text.push(from_windows_1252(*byte));
        }
    }
    text
}

/// The character that a byte outside ASCII stands for.
fn from_windows_1252(byte: u8) -> char {
    // These are the bytes from 0x80 to 0x9F. The later ones are as in Unicode.
    const FIRST: u8 = 0x80;
    const CHARACTERS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let index = usize::from(byte - FIRST);
    CHARACTERS.chars().nth(index).unwrap_or(char::from(byte))
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn a_scratch_is_private_and_the_cache_knows_its_name() {
        let scratch = Scratch::new(&std::env::temp_dir()).unwrap();
        let path = scratch.path().to_owned();
        assert_eq!(mode(&path), 0o700);
        assert!(is_temporary(path.file_name().unwrap().to_str().unwrap()));
        drop(scratch);
        assert!(!path.exists());
    }

    #[test]
    fn a_replaced_file_has_ordinary_permissions() {
        let scratch = Scratch::new(&std::env::temp_dir()).unwrap();
        let ordinary = scratch.path().join("ordinary");
        let replaced = scratch.path().join("replaced");
        fs::write(&ordinary, "").unwrap();
        replace(&replaced, b"old").unwrap();
        replace(&replaced, b"new").unwrap();
        assert_eq!(read(&replaced).unwrap(), b"new");
        assert_eq!(mode(&replaced), mode(&ordinary));
    }
}
