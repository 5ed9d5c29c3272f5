//! Tells the kind of an archive from its first bytes. Students rename archives, so a name tells nothing.

use std::ops::Range;

/// A kind of archive, or of compression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ArchiveFormat {
    Zip,
    SevenZip,
    Tar,
    Gzip,
    Xz,
    Bzip2,
    Unsupported,
}

/// Where a tar archive says `ustar`.
const TAR_MARK: Range<usize> = 257..262;

/// How many bytes tell the format. No mark lies further in than that of tar.
pub const HEAD_BYTES: u64 = TAR_MARK.end as u64;

impl ArchiveFormat {
    pub fn of(head: &[u8]) -> Option<ArchiveFormat> {
        match head {
            // The second is an empty zip.
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(ArchiveFormat::Zip),
            [b'7', b'z', 0xBC, 0xAF, ..] => Some(ArchiveFormat::SevenZip),
            [0x1F, 0x8B, ..] => Some(ArchiveFormat::Gzip),
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Some(ArchiveFormat::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(ArchiveFormat::Bzip2),
            // RAR and Zstandard.
            [b'R', b'a', b'r', b'!', ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] => Some(ArchiveFormat::Unsupported),
            _ => has_tar_mark(head).then_some(ArchiveFormat::Tar),
        }
    }
}

/// A text could have `ustar` at that very place, but it would have no zero byte.
fn has_tar_mark(head: &[u8]) -> bool {
    head.get(TAR_MARK) == Some(b"ustar") && head.contains(&0)
}
