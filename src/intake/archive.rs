//! Opens an archive as a folder, in memory.

use std::fs;
use std::io::{BufReader, Cursor};
use std::sync::{Arc, Mutex};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;
use zip::ZipArchive;

use super::limits::Spending;
use super::listing::{Listing, steps};
use super::sequential::{self, DECODER_KIB};
use super::tree::{Entry, File, Folder, Format, Node};
use super::zipped::{Input, Named, Owner, Zip, fault};
use super::{Unread, names};
use crate::report::intake::{Flaw, Limit};

/// The archive `file`, which lies at `path`. Students rename archives, so its first bytes tell its format.
pub fn open(file: &File, path: &str, owner: Owner, spending: &mut Spending) -> Result<Folder, Unread> {
    let named = Named { file: path.to_owned(), owner };
    let input: Box<dyn Input> = match file {
        File::Disk(path, _) => Box::new(BufReader::new(fs::File::open(path).map_err(fault(path))?)),
        _ => {
            let bytes = file.read(Limit::ArchiveBytes)?;
            spending.spend(Limit::ArchiveBytes, bytes.len() as u64)?;
            Box::new(Cursor::new(bytes))
        }
    };
    let listing = match file.format() {
        Some(Format::Gzip) => sequential::stream(&mut MultiGzDecoder::new(input), &named, spending),
        Some(Format::Xz) => {
            sequential::stream(&mut XzReader::new_mem_limit(input, true, DECODER_KIB), &named, spending)
        }
        Some(Format::Bzip2) => sequential::stream(&mut MultiBzDecoder::new(input), &named, spending),
        Some(Format::Tar) => sequential::stream(&mut { input }, &named, spending),
        Some(Format::SevenZip) => sequential::seven_zip(input, &named, spending),
        Some(Format::Unsupported) => Err(named.flaw(Flaw::Unsupported)),
        // A zip's directory is at its end, so anything may come first.
        Some(Format::Zip) | None => zip(input, named),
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
