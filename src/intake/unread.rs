//! Why reading stops, and whether the student or the instructor answers for it.

use std::io;
use std::path::Path;

use zip::result::ZipError;

use crate::error::Error;
use crate::report::intake::{Cause, Flaw};
use crate::report::wording;

/// Why reading stopped.
pub enum Unread {
    /// The student's row gives the cause.
    Student(Cause),
    /// The instructor gets an error.
    Grader(Error),
}

impl From<Cause> for Unread {
    fn from(cause: Cause) -> Unread {
        Unread::Student(cause)
    }
}

impl Unread {
    /// The disk refused `path`. The message goes into the report, so it holds only the last name of the path.
    pub fn on_disk(path: &Path, cause: io::Error) -> Unread {
        let name = Path::new(path.file_name().unwrap_or_default());
        let cannot_read = Error::io("read", name);
        Unread::Grader(cannot_read(cause))
    }

    /// An error for the instructor, whoever is at fault.
    pub fn into_error(self) -> Error {
        match self {
            Unread::Student(cause) => Error::new(wording::intake::cause(&cause)),
            Unread::Grader(error) => error,
        }
    }
}

/// Who answers for an archive that cannot be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Instructor,
    Student,
}

/// An archive's name, and who answers for it.
#[derive(Clone)]
pub struct OwnedArchive {
    pub file: String,
    pub owner: Owner,
}

impl OwnedArchive {
    /// Names the archive and one of its entries, as in `class.zip (ada/lib.rs)`.
    pub fn with_entry(&self, path: &str) -> String {
        format!("{} ({path})", self.file)
    }

    pub fn flaw(&self, flaw: Flaw) -> Unread {
        let unread = Unread::Student(Cause::UnreadableArchive { file: self.file.clone(), flaw });
        match self.owner {
            Owner::Student => unread,
            Owner::Instructor => Unread::Grader(unread.into_error()),
        }
    }

    /// An error of the system is the disk's fault. Any other comes from a decoder, and shows damage.
    pub fn io_error(&self, cause: io::Error) -> Unread {
        // The system also refuses to seek to the absurd offset of a damaged header.
        let is_absurd_offset = cause.kind() == io::ErrorKind::InvalidInput;
        if cause.raw_os_error().is_some() && !is_absurd_offset {
            return Unread::on_disk(Path::new(&self.file), cause);
        }
        self.flaw(Flaw::Damaged)
    }

    pub fn zip_error(&self, cause: ZipError) -> Unread {
        match cause {
            ZipError::Io(cause) => self.io_error(cause),
            ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
                self.flaw(Flaw::Unsupported)
            }
            _ => self.flaw(Flaw::Damaged),
        }
    }

    pub fn seven_zip_error(&self, cause: sevenz_rust2::Error) -> Unread {
        use sevenz_rust2::Error::{
            MaxMemLimited, MaybeBadPassword, PasswordRequired, Unsupported, UnsupportedCompressionMethod,
        };
        /// The library is built without encryption, so it takes this for an unknown compression.
        const ENCRYPTION: &str = "AES256_SHA256";
        let flaw = match cause {
            PasswordRequired | MaybeBadPassword(_) => Flaw::Encrypted,
            UnsupportedCompressionMethod(method) if method == ENCRYPTION => Flaw::Encrypted,
            UnsupportedCompressionMethod(_) | Unsupported(_) | MaxMemLimited { .. } => Flaw::Unsupported,
            _ => Flaw::Damaged,
        };
        self.flaw(flaw)
    }
}
