//! Opens an archive as a folder, in memory.

mod repeats;

use std::fs;
use std::io::{BufReader, Cursor};
use std::ops::Range;
use std::sync::{Arc, Mutex};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;

use super::format::ArchiveFormat;
use super::limits::{DECODER_KIB, Spending};
use super::listing::Listing;
use super::names;
use super::sequential::Unpacker;
use super::tree::{EntryKind, File, Folder};
use super::unread::{OwnedArchive, Owner, Unread};
use super::zipped::{Input, Zip};
use crate::report::intake::{Flaw, Limit};
use repeats::CheckedZip;

/// The bytes of accented letters in the code page of DOS. Those of Windows come after.
const DOS_ACCENTS: Range<u8> = 0x80..0xC0;

/// Opens the archive `file` as a folder. `path` names it in messages.
pub fn open(file: &File, path: &str, owner: Owner, spending: &mut Spending) -> Result<Folder, Unread> {
    let archive = OwnedArchive { file: path.to_owned(), owner };
    let input = input(file, spending)?;
    let unpacker = Unpacker::new(&archive, spending);
    let listing = match file.format() {
        Some(ArchiveFormat::Gzip) => unpacker.stream(MultiGzDecoder::new(input))?,
        Some(ArchiveFormat::Xz) => {
            let allows_several_streams = true;
            unpacker.stream(XzReader::new_mem_limit(input, allows_several_streams, DECODER_KIB))?
        }
        Some(ArchiveFormat::Bzip2) => unpacker.stream(MultiBzDecoder::new(input))?,
        Some(ArchiveFormat::Tar) => unpacker.stream(input)?,
        Some(ArchiveFormat::SevenZip) => unpacker.seven_zip(input)?,
        Some(ArchiveFormat::Unsupported) => return Err(archive.flaw(Flaw::Unsupported)),
        // A zip's directory is at its end, so a file whose start is unknown may still be a zip.
        Some(ArchiveFormat::Zip) | None => list_zip(input, &archive)?,
    };
    Ok(listing.into_folder())
}

/// An archive on disk is read where it lies. One inside another archive is loaded first.
fn input(file: &File, spending: &mut Spending) -> Result<Box<dyn Input>, Unread> {
    if let File::Disk(path, _) = file {
        let opened = fs::File::open(path).map_err(|cause| Unread::on_disk(path, cause))?;
        return Ok(Box::new(BufReader::new(opened)));
    }
    let bytes = file.read(Limit::ArchiveBytes)?;
    spending.spend(Limit::ArchiveBytes, bytes.len() as u64)?;
    Ok(Box::new(Cursor::new(bytes)))
}

fn list_zip(input: Box<dyn Input>, archive: &OwnedArchive) -> Result<Listing, Unread> {
    let CheckedZip { reader, disputed } = repeats::open(input, archive)?;
    let directory = reader.metadata();
    let zip = Arc::new(Zip { reader: Mutex::new(reader), archive: archive.clone() });
    let mut listing = Listing::default();
    for index in 0..directory.len() {
        let entry = directory.entry(index).map_err(|cause| archive.zip_error(cause))?;
        // The library reads a name that is not UTF-8 in the code page of DOS, the format's default.
        let path = match entry.name() {
            Ok(name) if is_from_dos(entry.name_raw()) => names::decode(name.as_bytes()),
            _ => names::decode(entry.name_raw()),
        };
        if path.ends_with(['/', '\\']) {
            listing.add_folder(&path);
        } else if let Some(slot) = listing.slot(&path, archive) {
            if disputed.contains(&index) {
                slot.fill_as_disputed();
            } else if entry.is_symlink() {
                slot.fill(EntryKind::Special);
            } else {
                slot.fill(EntryKind::File(File::Zipped(zip.clone(), index)));
            }
        }
    }
    Ok(listing)
}

fn is_from_dos(name: &[u8]) -> bool {
    str::from_utf8(name).is_err() && name.iter().any(|byte| DOS_ACCENTS.contains(byte))
}
