//! Files and folders, the same whether they are on disk or in an archive. A file is read on demand.

use std::ffi::OsStr;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::zipped::{Owner, Zip, fault, read_up_to};
use super::{Unread, limits, names};
use crate::error::{Error, Result};
use crate::report::intake::Limit;

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    pub node: Node,
}

#[derive(Clone)]
pub enum Node {
    File(File),
    Folder(Folder),
    /// A symbolic link, a FIFO or a device, which is never opened.
    Special,
}

#[derive(Clone)]
pub enum File {
    Disk(PathBuf, Owner),
    Zipped(Arc<Zip>, usize),
    Loaded(Arc<[u8]>),
    /// It was too large to be kept from a tar archive.
    Skipped,
}

#[derive(Clone)]
pub enum Folder {
    Disk(PathBuf),
    Archived(Arc<[Entry]>),
}

impl Entry {
    /// A path on the command line, which leads to `real`.
    pub fn given(path: &Path, real: PathBuf) -> Result<Entry> {
        let name = decode(path.file_name().or(real.file_name()).unwrap_or(OsStr::new("submission")));
        let node = match fs::metadata(&real).map_err(Error::io("read", path))? {
            kind if kind.is_dir() => Node::Folder(Folder::Disk(real)),
            kind if kind.is_file() => Node::File(File::Disk(real, Owner::Instructor)),
            _ => Node::Special,
        };
        Ok(Entry { name, node })
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.node, Node::Folder(_))
    }

    /// By its first bytes. A file that only has the name of one is a damaged one.
    pub fn is_archive(&self) -> bool {
        let Node::File(file) = &self.node else { return false };
        names::is_archive(&self.name) || !names::is_document(&self.name) && file.format().is_some()
    }

    /// Whether two such entries side by side suggest two students.
    pub fn may_be_work(&self) -> bool {
        let name = self.name.to_lowercase();
        if self.is_folder() {
            !names::is_annex(&name) && !matches!(name.as_str(), "doc" | "docs" | "report" | "rapport")
        } else {
            (names::is_rust(&name) && name != "build.rs") || self.is_archive()
        }
    }

    /// Its name, after that of its folder if it is on disk.
    pub fn origin(&self) -> String {
        let (Node::File(File::Disk(path, _)) | Node::Folder(Folder::Disk(path))) = &self.node else {
            return self.name.clone();
        };
        let parent = path.parent().and_then(Path::file_name).unwrap_or_default();
        format!("{}/{}", decode(parent), self.name)
    }
}

impl Folder {
    /// What it holds apart from litter and the folder `out`, in a fixed order. `path` is its place in the submission.
    pub fn entries(&self, path: &str, out: Option<&Path>) -> Result<Vec<Entry>, Unread> {
        let folder = match self {
            Folder::Archived(entries) => return Ok(entries.to_vec()),
            Folder::Disk(folder) => folder,
        };
        let listing = fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut listing = listing.map_err(fault(folder))?;
        listing.sort_by_cached_key(fs::DirEntry::file_name);
        let mut entries = Vec::new();
        for entry in listing {
            let (name, inside) = (decode(&entry.file_name()), entry.path());
            if names::is_litter(path, &name) || Some(inside.as_path()) == out {
                continue;
            }
            let node = match entry.file_type().map_err(fault(&inside))? {
                kind if kind.is_dir() => Node::Folder(Folder::Disk(inside)),
                kind if kind.is_file() => Node::File(File::Disk(inside, Owner::Student)),
                _ => Node::Special,
            };
            entries.push(Entry { name, node });
        }
        Ok(entries)
    }

    /// Whether it is a cloned repository or a handout.
    pub fn is_project(&self) -> bool {
        matches!(self, Folder::Disk(path) if [".git", ".tme"].iter().any(|name| path.join(name).exists()))
    }
}

/// A kind of archive, or of compression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Zip,
    SevenZip,
    Tar,
    Gzip,
    Xz,
    Bzip2,
    Unsupported,
}

impl Format {
    /// How many bytes tell it.
    pub const HEAD: u64 = 262;

    pub fn of(head: &[u8]) -> Option<Format> {
        Some(match head {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Format::Zip,
            [b'7', b'z', 0xBC, 0xAF, ..] => Format::SevenZip,
            [0x1F, 0x8B, ..] => Format::Gzip,
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Format::Xz,
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Format::Bzip2,
            // RAR and Zstandard.
            [b'R', b'a', b'r', b'!', ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] => Format::Unsupported,
            _ if head.get(257..262) == Some(b"ustar") && head.contains(&0) => Format::Tar,
            _ => return None,
        })
    }
}

impl File {
    /// A file that cannot be read is reported when it is needed.
    pub fn format(&self) -> Option<Format> {
        match self {
            File::Disk(path, _) => Format::of(&read_up_to(fs::File::open(path).ok()?, Format::HEAD).ok()?),
            File::Zipped(zip, index) => Format::of(&zip.read(*index, Format::HEAD).ok()?),
            File::Loaded(bytes) => Format::of(bytes),
            File::Skipped => None,
        }
    }
    /// Its bytes, of which no more than `limit` allows are ever read, whatever a header claims.
    pub fn read(&self, limit: Limit) -> Result<Vec<u8>, Unread> {
        let enough = limits::most(limit) + 1;
        let bytes = match self {
            File::Disk(path, _) => {
                fs::File::open(path).and_then(|file| read_up_to(file, enough)).map_err(fault(path))?
            }
            File::Zipped(zip, index) => zip.read(*index, enough)?,
            File::Loaded(bytes) => bytes.to_vec(),
            File::Skipped => return Err(limits::exceeded(limit).into()),
        };
        limits::check(limit, bytes.len() as u64)?;
        Ok(bytes)
    }
}

fn decode(name: &OsStr) -> String {
    names::decode(name.as_encoded_bytes())
}
