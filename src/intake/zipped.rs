//! A zip archive from which files are read on demand.

use std::io::{BufRead, Seek};
use std::sync::{Mutex, PoisonError};

use zip::ZipArchive;

use super::limits::read_up_to;
use super::unread::{OwnedArchive, Unread};
use crate::report::intake::Flaw;

/// The bytes of an archive, on disk or in memory.
pub trait Input: BufRead + Seek + Send {}
impl<T: BufRead + Seek + Send> Input for T {}

/// Where the files that are read on demand come from.
pub enum Zip {
    /// An open zip, shared by all the files in it, so that its directory is read only once.
    Open { reader: Mutex<ZipArchive<Box<dyn Input>>>, archive: OwnedArchive },
    /// Stands for different files that an archive has at one path. Either might be the wrong one, so
    /// neither can be read.
    Repeated(OwnedArchive),
}

/// What a zip's directory says of the content of a file.
#[derive(PartialEq)]
pub struct ZipChecksum {
    crc: u32,
    size: u64,
}

impl Zip {
    /// No more than the first `most` bytes of a file.
    pub fn read(&self, index: usize, most: u64) -> Result<Vec<u8>, Unread> {
        let (reader, archive) = match self {
            Zip::Open { reader, archive } => (reader, archive),
            Zip::Repeated(archive) => return Err(archive.flaw(Flaw::RepeatedName)),
        };
        let mut reader = reader.lock().unwrap_or_else(PoisonError::into_inner);
        if reader.by_index_data(index).is_ok_and(|entry| entry.encrypted()) {
            return Err(archive.flaw(Flaw::Encrypted));
        }
        let file = reader.by_index(index).map_err(|cause| archive.zip_error(cause))?;
        read_up_to(file, most).map_err(|cause| archive.io_error(cause))
    }

    pub fn checksum(&self, index: usize) -> Option<ZipChecksum> {
        let Zip::Open { reader, .. } = self else { return None };
        let reader = reader.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = reader.by_index_data(index).ok()?;
        Some(ZipChecksum { crc: entry.crc32(), size: entry.size() })
    }
}
