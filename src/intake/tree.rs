//! Files and folders, the same whether they are on disk or in an archive. A file is read on demand.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use walkdir::WalkDir;

use super::format::{ArchiveFormat, HEAD_BYTES};
use super::git::folder::GitFolder;
use super::git::objects::CommittedFile;
use super::limits::{self, read_up_to};
use super::names;
use super::platform::{self, PlatformLabel};
use super::unread::{Owner, Unread};
use super::zipped::Zip;
use crate::error::{Error, Result};
use crate::report::intake::{Cause, Flaw, Limit, Platform};

#[derive(Clone)]
pub struct FolderEntry {
    pub name: String,
    pub kind: EntryKind,
}

#[derive(Clone)]
pub enum EntryKind {
    File(File),
    Folder(Folder),
    /// A symbolic link, a FIFO or a device, which is never opened.
    Special,
}

#[derive(Clone)]
pub enum File {
    Disk(PathBuf, Owner),
    /// A zip, and the index of the file in it.
    Zipped(Arc<Zip>, usize),
    Loaded(Arc<[u8]>),
    Committed(CommittedFile),
    /// A file that was too large to be kept from a tar or a 7z archive.
    Skipped,
    /// Different files that an archive has at one path. Either might be the wrong one, so neither is read.
    Repeated {
        place: String,
    },
}

#[derive(Clone)]
pub enum Folder {
    Disk(PathBuf),
    Archived(Arc<[FolderEntry]>),
}

impl FolderEntry {
    /// A path on the command line, which leads to `real`.
    pub fn given(path: &Path, real: PathBuf) -> Result<FolderEntry> {
        // A path such as `.` has no name of its own.
        let name = path.file_name().or(real.file_name());
        let name = decode(name.unwrap_or(OsStr::new("submission")));
        let metadata = fs::metadata(&real).map_err(Error::io("read", path))?;
        let kind = if metadata.is_dir() {
            EntryKind::Folder(Folder::Disk(real))
        } else if metadata.is_file() {
            EntryKind::File(File::Disk(real, Owner::Instructor))
        } else {
            EntryKind::Special
        };
        Ok(FolderEntry { name, kind })
    }

    fn found(entry: walkdir::DirEntry) -> FolderEntry {
        let name = decode(entry.file_name());
        // The type of a link is "link", whatever it leads to.
        let kind = if entry.file_type().is_dir() {
            EntryKind::Folder(Folder::Disk(entry.into_path()))
        } else if entry.file_type().is_file() {
            EntryKind::File(File::Disk(entry.into_path(), Owner::Student))
        } else {
            EntryKind::Special
        };
        FolderEntry { name, kind }
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.kind, EntryKind::Folder(_))
    }

    /// Whether the name or the first bytes are those of an archive. A file that has only the name is later
    /// reported as a damaged archive.
    pub fn is_archive(&self) -> bool {
        let EntryKind::File(file) = &self.kind else { return false };
        if names::is_archive(&self.name) {
            return true;
        }
        // The first bytes of a committed file cannot be had without unpacking all of it.
        if matches!(file, File::Committed(_)) {
            return false;
        }
        !names::is_document(&self.name) && file.format().is_some()
    }

    /// Whether this entry could be a student's whole work: a Rust file, an archive, or a folder that is not
    /// for prose or tests.
    pub fn may_be_work(&self) -> bool {
        let name = self.name.to_lowercase();
        if self.is_folder() {
            let is_prose = matches!(name.as_str(), "doc" | "docs" | "report" | "rapport");
            return !is_prose && !names::is_annex(&name);
        }
        let is_source = names::is_rust(&name) && name != "build.rs";
        is_source || self.is_archive()
    }

    /// What a platform wrote in its name. Only Moodle makes folders.
    pub fn label(&self) -> Option<PlatformLabel> {
        let label = platform::label(&self.name)?;
        if self.is_folder() && label.sender.platform != Platform::Moodle {
            return None;
        }
        Some(label)
    }

    /// Its real path, unless it is in an archive.
    pub fn place(&self) -> Option<&Path> {
        match &self.kind {
            EntryKind::File(File::Disk(path, _)) | EntryKind::Folder(Folder::Disk(path)) => Some(path),
            _ => None,
        }
    }

    /// The entry's name. On disk, the name of its folder comes first, as in `group1/ada.rs`.
    pub fn origin(&self) -> String {
        let Some(path) = self.place() else { return self.name.clone() };
        let parent = path.parent().and_then(Path::file_name).unwrap_or_default();
        format!("{}/{}", decode(parent), self.name)
    }
}

impl Folder {
    /// What this folder holds, apart from litter and the folder `out`, in a fixed order. `path` is this
    /// folder's place in the submission.
    pub fn entries(&self, path: &str, out: Option<&Path>) -> Result<Vec<FolderEntry>, Unread> {
        let folder = match self {
            Folder::Archived(entries) => return Ok(entries.to_vec()),
            Folder::Disk(folder) => folder,
        };
        // One level at a time, so that the limits stop a huge tree before it has been walked.
        let walk = WalkDir::new(folder).min_depth(1).max_depth(1).sort_by_file_name();
        let mut entries = Vec::new();
        for found in walk {
            let found = found.map_err(|error| unlisted(folder, error))?;
            let is_out = Some(found.path()) == out;
            let entry = FolderEntry::found(found);
            if !is_out && !names::is_litter(path, &entry.name) {
                entries.push(entry);
            }
        }
        Ok(entries)
    }

    /// Whether it is a cloned repository or a handout.
    pub fn is_project(&self) -> bool {
        match self {
            Folder::Disk(path) => GitFolder::of(path).is_some() || path.join(".tme").exists(),
            Folder::Archived(_) => false,
        }
    }
}

/// The message of walkdir holds an absolute path, which no report may. Only the cause beneath it is kept.
fn unlisted(folder: &Path, error: walkdir::Error) -> Unread {
    let path = error.path().unwrap_or(folder).to_owned();
    let cause = error.into_io_error().expect("a walk that follows no link meets no loop");
    Unread::on_disk(&path, cause)
}

impl File {
    /// The kind of archive that this file is, if any. A file that cannot be read gives `None` too, and is
    /// reported later if its bytes are needed.
    pub fn format(&self) -> Option<ArchiveFormat> {
        match self {
            File::Disk(path, _) => ArchiveFormat::of(&read_from_disk(path, HEAD_BYTES).ok()?),
            File::Zipped(zip, index) => ArchiveFormat::of(&zip.read(*index, HEAD_BYTES).ok()?),
            File::Loaded(bytes) => ArchiveFormat::of(bytes),
            File::Committed(file) => ArchiveFormat::of(&file.read(Limit::ArchiveBytes).ok()?),
            File::Skipped | File::Repeated { .. } => None,
        }
    }

    pub fn owner(&self) -> Owner {
        match self {
            File::Disk(_, owner) => *owner,
            _ => Owner::Student,
        }
    }

    /// The file's bytes. Reading stops one byte past `limit`, whatever a header claims.
    pub fn read(&self, limit: Limit) -> Result<Vec<u8>, Unread> {
        let enough = limits::most(limit) + 1;
        let bytes = match self {
            File::Disk(path, _) => {
                read_from_disk(path, enough).map_err(|cause| Unread::on_disk(path, cause))?
            }
            File::Zipped(zip, index) => zip.read(*index, enough)?,
            File::Loaded(bytes) => bytes.to_vec(),
            File::Committed(file) => file.read(limit)?,
            File::Skipped => return Err(limits::exceeded(limit).into()),
            File::Repeated { place } => {
                return Err(Cause::UnreadableArchive { file: place.clone(), flaw: Flaw::RepeatedName }.into());
            }
        };
        limits::check(limit, bytes.len() as u64)?;
        Ok(bytes)
    }
}

fn read_from_disk(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    read_up_to(fs::File::open(path)?, most)
}

fn decode(name: &OsStr) -> String {
    names::decode(name.as_encoded_bytes())
}
