//! Opens a zip or tar archive as a folder, in memory.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::{Arc, Mutex};

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use super::Unread;
use super::limits::{self, Spending};
use super::names::{self, Format};
use super::tree::{Entry, File, Folder, Node};
use super::zipped::{Input, Named, Owner, Zip, fault, read_up_to};
use crate::report::intake::{Flaw, Limit};

/// A folder being filled from the paths in an archive.
#[derive(Default)]
struct Listing {
    folders: BTreeMap<String, Listing>,
    files: Vec<Entry>,
}

/// The archive `file`, whose name `path` tells its format.
pub fn open(file: &File, path: &str, owner: Owner, spending: &mut Spending) -> Result<Folder, Unread> {
    let named = Named { file: path.to_owned(), owner };
    if names::archive(path) == Some(Format::Unsupported) {
        return Err(named.flaw(Flaw::Unsupported));
    }
    let mut input: Box<dyn Input> = match file {
        File::Disk(path, _) => Box::new(BufReader::new(fs::File::open(path).map_err(fault(path))?)),
        _ => {
            let bytes = file.read(Limit::ArchiveBytes)?;
            spending.spend(Limit::ArchiveBytes, bytes.len() as u64)?;
            Box::new(Cursor::new(bytes))
        }
    };
    // Students rename archives, so the first bytes count for more than the name.
    let listing = match input.fill_buf().map_err(|cause| named.io(cause))? {
        [0x1F, 0x8B, ..] => tar(MultiGzDecoder::new(input), &named, spending),
        [b'R', b'a', b'r', b'!', ..] | [b'7', b'z', 0xBC, ..] => Err(named.flaw(Flaw::Unsupported)),
        [b'P', b'K', 3, 4, ..] => zip(input, named),
        [_, ..] if names::archive(path) == Some(Format::Tar) => tar(input, &named, spending),
        _ => zip(input, named),
    };
    listing.map(Listing::into_folder)
}

fn zip(input: Box<dyn Input>, named: Named) -> Result<Listing, Unread> {
    let archive = ZipArchive::new(input).map_err(|cause| named.zip(cause))?;
    // Only one of the two could be read, and it might be the wrong one.
    if archive.has_duplicate_names() {
        return Err(named.flaw(Flaw::RepeatedName));
    }
    let directory = archive.metadata();
    let zip = Arc::new(Zip { archive: Mutex::new(archive), named });
    let mut listing = Listing::default();
    for index in 0..directory.len() {
        let entry = directory.entry(index).map_err(|cause| zip.named.zip(cause))?;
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
fn tar(input: impl Read, named: &Named, spending: &mut Spending) -> Result<Listing, Unread> {
    let allowed = spending.left(Limit::TarBytes) + 1;
    let mut input = input.take(allowed);
    let listing = list_tar(&mut input, named, spending);
    // The checksum of gzip is at the very end.
    let listing = listing.and_then(|listing| {
        io::copy(&mut input, &mut io::sink()).map_err(|cause| named.io(cause))?;
        Ok(listing)
    });
    spending.spend(Limit::TarBytes, allowed - input.limit())?;
    listing
}

fn list_tar(input: impl Read, named: &Named, spending: &mut Spending) -> Result<Listing, Unread> {
    let (mut archive, mut listing) = (tar::Archive::new(input), Listing::default());
    for entry in archive.entries().map_err(|cause| named.io(cause))? {
        let entry = entry.map_err(|cause| named.io(cause))?;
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
                spending.spend(Limit::ArchiveBytes, size)?;
                Node::File(File::Loaded(read_up_to(entry, size).map_err(|cause| named.io(cause))?.into()))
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
