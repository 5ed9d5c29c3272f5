//! A zip archive from which files are read on demand, and what the failure of an archive means.

use std::io::{self, BufRead, Read, Seek};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use zip::ZipArchive;
use zip::result::ZipError;

use super::Unread;
use crate::error::Error;
use crate::report::intake::{Cause, Flaw};
use crate::report::wording;

pub trait Input: BufRead + Seek + Send {}
impl<T: BufRead + Seek + Send> Input for T {}

/// Its directory has been read, once for all its files.
pub struct Zip {
    pub archive: Mutex<ZipArchive<Box<dyn Input>>>,
    pub named: Named,
}

/// An archive's name, and who answers for it.
#[derive(Clone)]
pub struct Named {
    pub file: String,
    pub owner: Owner,
}

/// Who answers for an archive that cannot be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Instructor,
    Student,
}

impl Zip {
    /// No more than the first `most` bytes of a file.
    pub fn read(&self, index: usize, most: u64) -> Result<Vec<u8>, Unread> {
        let mut archive = self.archive.lock().unwrap_or_else(PoisonError::into_inner);
        if archive.by_index_data(index).is_ok_and(|entry| entry.encrypted()) {
            return Err(self.named.flaw(Flaw::Encrypted));
        }
        let file = archive.by_index(index).map_err(|cause| self.named.zip(cause))?;
        read_up_to(file, most).map_err(|cause| self.named.io(cause))
    }
}

impl Named {
    pub fn flaw(&self, flaw: Flaw) -> Unread {
        let cause = Cause::UnreadableArchive { file: self.file.clone(), flaw };
        match self.owner {
            Owner::Student => Unread::Student(cause),
            Owner::Instructor => Unread::Grader(Error::new(wording::intake::cause(&cause))),
        }
    }

    pub fn io(&self, cause: io::Error) -> Unread {
        // The system also refuses to seek to the absurd offset of a damaged header.
        if cause.raw_os_error().is_some() && cause.kind() != io::ErrorKind::InvalidInput {
            return fault(self.file.as_ref())(cause);
        }
        self.flaw(Flaw::Damaged)
    }

    pub fn zip(&self, cause: ZipError) -> Unread {
        match cause {
            ZipError::Io(cause) => self.io(cause),
            ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
                self.flaw(Flaw::Unsupported)
            }
            _ => self.flaw(Flaw::Damaged),
        }
    }
}

pub fn read_up_to(reader: impl Read, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// For `map_err`. The message goes into the report, so it holds only the last name of `path`.
pub fn fault(path: &Path) -> impl FnOnce(io::Error) -> Unread {
    move |cause| Unread::Grader(Error::io("read", path.file_name().unwrap_or_default().as_ref())(cause))
}
