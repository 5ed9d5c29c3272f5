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

/// An open zip, shared by all the files in it, so that its directory is read only once.
pub struct Zip {
    pub reader: Mutex<ZipArchive<Box<dyn Input>>>,
    pub archive: OwnedArchive,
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
        let mut reader = self.reader.lock().unwrap_or_else(PoisonError::into_inner);
        if reader.by_index_data(index).is_ok_and(|entry| entry.encrypted()) {
            return Err(self.archive.flaw(Flaw::Encrypted));
        }
        let file = reader.by_index(index).map_err(|cause| self.archive.zip_error(cause))?;
        read_up_to(file, most).map_err(|cause| self.archive.io_error(cause))
    }

    pub fn checksum(&self, index: usize) -> Option<ZipChecksum> {
        let reader = self.reader.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = reader.by_index_data(index).ok()?;
        Some(ZipChecksum { crc: entry.crc32(), size: entry.size() })
    }
}
