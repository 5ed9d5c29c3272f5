//! A zip archive without compression. The crate for this would lengthen every student's first build.

use crate::files::Files;

const LOCAL: &[u8] = b"PK\x03\x04";
const CENTRAL: &[u8] = b"PK\x01\x02";
const END: &[u8] = b"PK\x05\x06";
/// Version 2.0, names in UTF-8, stored, and the first of January 1980.
const FIXED: &[u8] = &[20, 0, 0, 8, 0, 0, 0, 0, 33, 0];

pub fn write(files: &Files) -> Vec<u8> {
    let (short, long) = (|n: usize| (n as u16).to_le_bytes(), |n: usize| (n as u32).to_le_bytes());
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    for (name, bytes) in files {
        let (name, size) = (name.as_bytes(), long(bytes.len()));
        let header =
            [FIXED, &checksum(bytes).to_le_bytes(), &size, &size, &short(name.len()), &[0; 2]].concat();
        directory.extend([CENTRAL, &[20, 0], &header, &[0; 10], &long(archive.len()), name].concat());
        archive.extend([LOCAL, &header, name, bytes].concat());
    }
    let count = short(files.len());
    let end = [END, &[0; 4], &count, &count, &long(directory.len()), &long(archive.len()), &[0; 2]].concat();
    [archive, directory, end].concat()
}

/// The files of an archive that [`write`] made.
pub fn read(mut archive: &[u8]) -> Option<Files> {
    let mut files = Files::new();
    while let Some(entry) = archive.strip_prefix(LOCAL) {
        let (header, rest) = entry.split_first_chunk::<26>()?;
        let (name, rest) = rest.split_at_checked(u16::from_le_bytes([header[22], header[23]]).into())?;
        let bytes;
        (bytes, archive) =
            rest.split_at_checked(u32::from_le_bytes(header[14..18].try_into().ok()?) as usize)?;
        files.insert(String::from_utf8(name.to_vec()).ok()?, bytes.to_vec());
    }
    Some(files)
}

/// CRC-32.
fn checksum(bytes: &[u8]) -> u32 {
    let step = |sum: u32, _| (sum >> 1) ^ (0xEDB8_8320 * (sum & 1));
    !bytes.iter().fold(!0, |sum, byte| (0..8).fold(sum ^ u32::from(*byte), step))
}
