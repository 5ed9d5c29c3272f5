//! Opens a zip or tar archive as a folder, in memory.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::sync::{Arc, Mutex, PoisonError};

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;
use zip::result::ZipError;

use super::Stop;
use super::limits::{self, Budget};
use super::names::{self, Format};
use super::tree::{Entry, File, Folder, Node, Owner, fault, read_up_to};
use crate::error::Error;
use crate::report::intake::{Cause, Flaw, Limit};
use crate::report::wording;

trait Input: BufRead + Seek + Send {}
impl<T: BufRead + Seek + Send> Input for T {}

/// A zip archive whose directory has been read, once for all its files.
pub struct Zip {
    archive: Mutex<ZipArchive<Box<dyn Input>>>,
    blame: Blame,
}

/// Says what the failure of an archive means.
#[derive(Clone)]
struct Blame {
    file: String,
    owner: Owner,
}

/// A folder being filled from the paths in an archive.
#[derive(Default)]
struct Listing {
    folders: BTreeMap<String, Listing>,
    files: Vec<Entry>,
}

/// The archive `file`, whose name `path` tells its format.
pub fn open(file: &File, path: &str, owner: Owner, budget: &mut Budget) -> Result<Folder, Stop> {
    let blame = Blame { file: path.to_owned(), owner };
    if names::archive(path) == Some(Format::Unsupported) {
        return Err(blame.flaw(Flaw::Unsupported));
    }
    let mut input: Box<dyn Input> = match file {
        File::Disk(path, _) => Box::new(BufReader::new(fs::File::open(path).map_err(fault(path))?)),
        _ => {
            let bytes = file.read(Limit::ArchiveBytes)?;
            budget.spend(Limit::ArchiveBytes, bytes.len() as u64)?;
            Box::new(Cursor::new(bytes))
        }
    };
    // Students rename archives, so the first bytes count for more than the name.
    let listing = match input.fill_buf().map_err(|cause| blame.io(cause))? {
        [0x1F, 0x8B, ..] => tar(MultiGzDecoder::new(input), &blame, budget),
        [b'R', b'a', b'r', b'!', ..] | [b'7', b'z', 0xBC, ..] => Err(blame.flaw(Flaw::Unsupported)),
        [b'P', b'K', 3, 4, ..] => zip(input, blame),
        [_, ..] if names::archive(path) == Some(Format::Tar) => tar(input, &blame, budget),
        _ => zip(input, blame),
    };
    listing.map(Listing::into_folder)
}

fn zip(input: Box<dyn Input>, blame: Blame) -> Result<Listing, Stop> {
    let archive = ZipArchive::new(input).map_err(|cause| blame.zip(cause))?;
    // Only one of the two could be read, and it might be the wrong one.
    if archive.has_duplicate_names() {
        return Err(blame.flaw(Flaw::RepeatedName));
    }
    let directory = archive.metadata();
    let zip = Arc::new(Zip { archive: Mutex::new(archive), blame });
    let mut listing = Listing::default();
    for index in 0..directory.len() {
        let entry = directory.entry(index).map_err(|cause| zip.blame.zip(cause))?;
        let raw = entry.name_raw();
        // The accents of DOS, the format's default, come before 0xC0, and those of Windows after.
        let path = match entry.name() {
            Ok(dos) if str::from_utf8(raw).is_err() && raw.iter().any(|byte| (0x80..0xC0).contains(byte)) => {
                names::decode(dos.as_bytes())
            }
            _ => names::decode(raw),
        };
        if path.ends_with(['/', '\\']) {
            listing.folder(&steps(&path));
        } else if let Some((folder, name)) = listing.place(&path) {
            let node =
                if entry.is_symlink() { Node::Special } else { Node::File(File::Zipped(zip.clone(), index)) };
            folder.files.push(Entry { name, node });
        }
    }
    Ok(listing)
}

/// A tar archive has no directory, so the files that may be needed are kept as they go by.
fn tar(input: impl Read, blame: &Blame, budget: &mut Budget) -> Result<Listing, Stop> {
    let allowed = budget.left(Limit::TarBytes) + 1;
    let mut input = input.take(allowed);
    let listing = list_tar(&mut input, blame, budget);
    // The checksum of gzip is at the very end.
    let listing = listing.and_then(|listing| {
        io::copy(&mut input, &mut io::sink()).map_err(|cause| blame.io(cause))?;
        Ok(listing)
    });
    budget.spend(Limit::TarBytes, allowed - input.limit())?;
    listing
}

fn list_tar(input: impl Read, blame: &Blame, budget: &mut Budget) -> Result<Listing, Stop> {
    let (mut archive, mut listing) = (tar::Archive::new(input), Listing::default());
    for entry in archive.entries().map_err(|cause| blame.io(cause))? {
        let entry = entry.map_err(|cause| blame.io(cause))?;
        let (kind, size) = (entry.header().entry_type(), entry.size());
        limits::check(Limit::TarBytes, size)?;
        limits::check(Limit::PathBytes, entry.path_bytes().len() as u64)?;
        let path = names::decode(&entry.path_bytes());
        if kind.is_dir() {
            listing.folder(&steps(&path));
        } else if !kind.is_pax_global_extensions()
            && let Some((folder, name)) = listing.place(&path)
        {
            let limit = if names::archive(&name).is_some() { Limit::ArchiveBytes } else { Limit::FileBytes };
            let node = if !kind.is_file() {
                Node::Special
            } else if size > limits::most(limit) {
                Node::File(File::Skipped)
            } else {
                budget.spend(Limit::ArchiveBytes, size)?;
                Node::File(File::Loaded(read_up_to(entry, size).map_err(|cause| blame.io(cause))?.into()))
            };
            folder.files.push(Entry { name, node });
        }
    }
    Ok(listing)
}

/// The names along `path`, without those that would lead out of its folder: a root, a drive, `..`.
fn steps(path: &str) -> Vec<&str> {
    let is_drive = |step: &str| matches!(step.as_bytes(), [_, b':']);
    path.split(['/', '\\']).filter(|step| !matches!(*step, "" | "." | "..") && !is_drive(step)).collect()
}

impl Listing {
    /// The folder at the end of `steps`, unless it is in litter.
    fn folder(&mut self, steps: &[&str]) -> Option<&mut Listing> {
        let (mut folder, mut path) = (self, String::new());
        // What lies deeper is refused in any case, and would make the tree as deep as a path is long.
        for step in steps.iter().take(2 * limits::most(Limit::FolderDepth) as usize) {
            if names::is_litter(&path, step) {
                return None;
            }
            path.extend([step, "/"]);
            folder = folder.folders.entry(step.to_string()).or_default();
        }
        Some(folder)
    }

    /// The folder and name of the file at `path`, unless it is litter.
    fn place(&mut self, path: &str) -> Option<(&mut Listing, String)> {
        let steps = steps(path);
        let (name, steps) = steps.split_last()?;
        let folder = self.folder(steps)?;
        (!names::is_litter("", name)).then(|| (folder, name.to_string()))
    }

    fn into_folder(self) -> Folder {
        let folders = self.folders.into_iter();
        let mut entries: Vec<Entry> =
            folders.map(|(name, inside)| Entry { name, node: Node::Folder(inside.into_folder()) }).collect();
        entries.extend(self.files);
        entries.sort_by(|left, right| left.name.cmp(&right.name));
        Folder::Archived(entries.into())
    }
}

impl Zip {
    /// No more than the first `most` bytes of a file.
    pub fn read(&self, index: usize, most: u64) -> Result<Vec<u8>, Stop> {
        let mut archive = self.archive.lock().unwrap_or_else(PoisonError::into_inner);
        if archive.by_index_data(index).is_ok_and(|entry| entry.encrypted()) {
            return Err(self.blame.flaw(Flaw::Encrypted));
        }
        let file = archive.by_index(index).map_err(|cause| self.blame.zip(cause))?;
        read_up_to(file, most).map_err(|cause| self.blame.io(cause))
    }
}

impl Blame {
    fn flaw(&self, flaw: Flaw) -> Stop {
        let cause = Cause::UnreadableArchive { file: self.file.clone(), flaw };
        match self.owner {
            Owner::Student => Stop::Student(cause),
            Owner::Instructor => Stop::Grader(Error::new(wording::intake::cause(&cause))),
        }
    }

    fn io(&self, cause: io::Error) -> Stop {
        // The system also refuses to seek to the absurd offset of a damaged header.
        if cause.raw_os_error().is_some() && cause.kind() != io::ErrorKind::InvalidInput {
            return fault(self.file.as_ref())(cause);
        }
        self.flaw(Flaw::Damaged)
    }

    fn zip(&self, cause: ZipError) -> Stop {
        match cause {
            ZipError::Io(cause) => self.io(cause),
            ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
                self.flaw(Flaw::Unsupported)
            }
            _ => self.flaw(Flaw::Damaged),
        }
    }
}
