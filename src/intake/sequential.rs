//! Archives that can only be read from start to end. The files that may be needed are kept as they go by.

use std::io::{self, Read};

use sevenz_rust2::{ArchiveEntry, ArchiveReader, Password};

use super::format::{ArchiveFormat, HEAD_BYTES};
use super::limits::{self, DECODER_KIB, Spending, read_up_to};
use super::listing::Listing;
use super::names;
use super::tree::{EntryKind, File};
use super::unread::{OwnedArchive, Unread};
use super::zipped::Input;
use crate::report::intake::Limit;

/// The size of a header in a tar archive.
const TAR_BLOCK: usize = 512;

/// The bits of a Unix mode that give the kind of a file, and their value for a symbolic link.
const UNIX_KIND: u32 = 0o170000;
const UNIX_LINK: u32 = 0o120000;

/// Reads one archive into a listing.
pub struct Unpacker<'a> {
    archive: &'a OwnedArchive,
    spending: &'a mut Spending,
    listing: Listing,
}

impl<'a> Unpacker<'a> {
    pub fn new(archive: &'a OwnedArchive, spending: &'a mut Spending) -> Unpacker<'a> {
        Unpacker { archive, spending, listing: Listing::default() }
    }

    /// Reads a tar archive, or else one compressed file.
    pub fn stream(mut self, input: impl Read) -> Result<Listing, Unread> {
        let allowed = self.spending.left(Limit::TarBytes) + 1;
        let mut input = input.take(allowed);
        let outcome = self.read_stream(&mut input);
        // A stream that was cut at the limit looks damaged, so the limit is checked first.
        let bytes_read = allowed - input.limit();
        self.spending.spend(Limit::TarBytes, bytes_read)?;
        outcome?;
        Ok(self.listing)
    }

    fn read_stream(&mut self, input: &mut dyn Read) -> Result<(), Unread> {
        let archive = self.archive;
        let head = read_up_to(&mut *input, TAR_BLOCK as u64).map_err(|cause| archive.io_error(cause))?;
        let mut whole = head.as_slice().chain(input);
        if is_tar(&head) {
            self.read_tar(&mut whole)?;
        } else {
            // `lib.rs.gz` holds `lib.rs`.
            let name = names::file_name(&archive.file);
            self.add_file(names::without_extension(name), &mut whole)?;
        }
        // The decoder only checks its checksum at the very end, so the rest is read too.
        skip_to_end(&mut whole).map_err(|cause| archive.io_error(cause))
    }

    fn read_tar(&mut self, input: &mut dyn Read) -> Result<(), Unread> {
        let mut tar = tar::Archive::new(input);
        let entries = tar.entries().map_err(|cause| self.archive.io_error(cause))?;
        for entry in entries {
            let mut entry = entry.map_err(|cause| self.archive.io_error(cause))?;
            limits::check(Limit::TarBytes, entry.size())?;
            limits::check(Limit::PathBytes, entry.path_bytes().len() as u64)?;
            let path = names::decode(&entry.path_bytes());
            let kind = entry.header().entry_type();
            // `tar` stores a file that it is given twice as a link to the first copy.
            let target = entry.link_name_bytes().map(|target| names::decode(&target));
            if kind.is_hard_link() && target.as_ref() == Some(&path) {
                continue;
            }
            if kind.is_dir() {
                self.listing.add_folder(&path);
            } else if kind.is_file() {
                self.add_file(&path, &mut entry)?;
            } else if !kind.is_pax_global_extensions() {
                self.add_special(&path)?;
            }
        }
        Ok(())
    }

    pub fn seven_zip(mut self, input: Box<dyn Input>) -> Result<Listing, Unread> {
        let reader = ArchiveReader::new_with_memory_limit(input, Password::empty(), DECODER_KIB as usize);
        let mut reader = reader.map_err(|cause| self.archive.seven_zip_error(cause))?;
        reader.set_thread_count(1);
        // The library unpacks no more than each entry declares, so the sizes can be counted beforehand.
        for entry in &reader.archive().files {
            self.spending.spend(Limit::TarBytes, entry.size)?;
        }
        // The library's loop cannot give back an error of ours. It goes on for as long as it is told `true`.
        let mut added = Ok(());
        let outcome = reader.for_each_entries(|entry, bytes| {
            if added.is_ok() {
                added = self.add_seven_zip_entry(entry, bytes);
            }
            if added.is_ok() {
                // The next entry starts where this one ends.
                skip_to_end(bytes)?;
            }
            Ok(added.is_ok())
        });
        added?;
        outcome.map_err(|cause| self.archive.seven_zip_error(cause))?;
        Ok(self.listing)
    }

    fn add_seven_zip_entry(&mut self, entry: &ArchiveEntry, bytes: &mut dyn Read) -> Result<(), Unread> {
        let path = names::decode(entry.name.as_bytes());
        if entry.is_directory {
            self.listing.add_folder(&path);
            return Ok(());
        }
        // 7-Zip keeps the Unix mode in the upper half of the Windows attributes.
        let unix_mode = entry.windows_attributes >> 16;
        if (unix_mode & UNIX_KIND) == UNIX_LINK {
            self.add_special(&path)
        } else {
            self.add_file(&path, bytes)
        }
    }

    /// Adds a link or a device, unless it is litter.
    fn add_special(&mut self, path: &str) -> Result<(), Unread> {
        limits::check(Limit::PathBytes, path.len() as u64)?;
        if let Some(slot) = self.listing.slot(path, self.archive) {
            slot.fill(EntryKind::Special);
        }
        Ok(())
    }

    /// Adds a file, unless it is litter.
    fn add_file(&mut self, path: &str, input: &mut dyn Read) -> Result<(), Unread> {
        limits::check(Limit::PathBytes, path.len() as u64)?;
        let Some(slot) = self.listing.slot(path, self.archive) else { return Ok(()) };
        let bytes = read_unless_too_large(input).map_err(|cause| self.archive.io_error(cause))?;
        let file = match bytes {
            Some(bytes) => {
                self.spending.spend(Limit::ArchiveBytes, bytes.len() as u64)?;
                File::Loaded(bytes.into())
            }
            None => File::Skipped,
        };
        slot.fill(EntryKind::File(file));
        Ok(())
    }
}

fn is_tar(head: &[u8]) -> bool {
    match ArchiveFormat::of(head) {
        Some(format) => format == ArchiveFormat::Tar,
        // An empty tar is all zeros, and the oldest kind has no mark.
        None => head.len() == TAR_BLOCK && head.contains(&0),
    }
}

/// All the bytes of `input`, or `None` if they pass their limit. An archive has a higher limit than a
/// source file.
fn read_unless_too_large(input: &mut dyn Read) -> io::Result<Option<Vec<u8>>> {
    let head = read_up_to(&mut *input, HEAD_BYTES)?;
    let is_archive = ArchiveFormat::of(&head).is_some();
    let limit = if is_archive { Limit::ArchiveBytes } else { Limit::FileBytes };
    let most = limits::most(limit);
    let bytes = read_up_to(head.as_slice().chain(input), most + 1)?;
    if bytes.len() as u64 > most { Ok(None) } else { Ok(Some(bytes)) }
}

fn skip_to_end(input: &mut dyn Read) -> io::Result<()> {
    io::copy(input, &mut io::sink())?;
    Ok(())
}
