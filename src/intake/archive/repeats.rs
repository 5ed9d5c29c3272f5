//! Finds the entries of a zip that are repeated with different contents.
//!
//! Of several entries with one name the library shows only one, so the zip's directory is read again here.

use std::collections::{BTreeSet, HashMap};
use std::io::{self, Read, SeekFrom};
use std::ops::Range;

use zip::ZipArchive;

use crate::intake::names;
use crate::intake::unread::{OwnedArchive, Unread};
use crate::intake::zipped::Input;
use crate::report::intake::Flaw;

/// A record of the directory is a signature, fixed fields, a name, extra fields and a comment.
const SIGNATURE: [u8; 4] = *b"PK\x01\x02";
const FIELDS_BYTES: usize = 42;

/// Where these lie among the fixed fields.
const CHECKSUM: Range<usize> = 12..16;
const SIZE: Range<usize> = 20..24;
const NAME_LENGTH: usize = 24;
const EXTRA_LENGTH: usize = 26;
const COMMENT_LENGTH: usize = 28;

struct DirectoryRecord {
    /// Its offset in the zip.
    start: u64,
    name: Vec<u8>,
    fields: [u8; FIELDS_BYTES],
}

/// A zip, and the indexes of its entries that hide a different file of the same name.
pub struct CheckedZip {
    pub reader: ZipArchive<Box<dyn Input>>,
    pub disputed: BTreeSet<usize>,
}

pub fn open(input: Box<dyn Input>, archive: &OwnedArchive) -> Result<CheckedZip, Unread> {
    let reader = ZipArchive::new(input).map_err(|cause| archive.zip_error(cause))?;
    if !reader.has_duplicate_names() {
        return Ok(CheckedZip { reader, disputed: BTreeSet::new() });
    }
    let mut index_by_start = HashMap::new();
    for index in 0..reader.len() {
        let entry = reader.by_index_data(index).map_err(|cause| archive.zip_error(cause))?;
        index_by_start.insert(entry.central_header_start(), index);
    }
    let start = reader.central_directory_start();
    let mut input = reader.into_inner();
    let records = read_directory(&mut *input, start).map_err(|cause| archive.io_error(cause))?;
    let disputed = disputed(&records, &index_by_start, archive)?;
    let reader = ZipArchive::new(input).map_err(|cause| archive.zip_error(cause))?;
    Ok(CheckedZip { reader, disputed })
}

/// `index_by_start` has only the records that the library shows.
fn disputed(
    records: &[DirectoryRecord],
    index_by_start: &HashMap<u64, usize>,
    archive: &OwnedArchive,
) -> Result<BTreeSet<usize>, Unread> {
    let (shown, hidden): (Vec<_>, Vec<_>) =
        records.iter().partition(|record| index_by_start.contains_key(&record.start));
    let shown_by_name: HashMap<_, _> = shown.into_iter().map(|record| (&record.name, record)).collect();
    let mut disputed = BTreeSet::new();
    for record in hidden {
        let Some(twin) = shown_by_name.get(&record.name) else {
            // The name that is repeated is in an extra field, so it is not known whose work is hidden.
            let file = archive.with_entry(&names::decode(&record.name));
            return Err(OwnedArchive { file, owner: archive.owner }.flaw(Flaw::RepeatedName));
        };
        if !record.has_same_content(twin) {
            disputed.insert(index_by_start[&twin.start]);
        }
    }
    Ok(disputed)
}

fn read_directory(input: &mut dyn Input, mut start: u64) -> io::Result<Vec<DirectoryRecord>> {
    let mut records = Vec::new();
    loop {
        input.seek(SeekFrom::Start(start))?;
        let mut signature = [0; SIGNATURE.len()];
        input.read_exact(&mut signature)?;
        if signature != SIGNATURE {
            return Ok(records);
        }
        let record = DirectoryRecord::read(input, start)?;
        start += record.length() as u64;
        records.push(record);
    }
}

impl DirectoryRecord {
    /// Reads what follows the signature.
    fn read(input: &mut dyn Read, start: u64) -> io::Result<DirectoryRecord> {
        let mut fields = [0; FIELDS_BYTES];
        input.read_exact(&mut fields)?;
        let mut name = vec![0; length_at(&fields, NAME_LENGTH)];
        input.read_exact(&mut name)?;
        Ok(DirectoryRecord { start, name, fields })
    }

    fn length(&self) -> usize {
        let extra = length_at(&self.fields, EXTRA_LENGTH);
        let comment = length_at(&self.fields, COMMENT_LENGTH);
        SIGNATURE.len() + FIELDS_BYTES + self.name.len() + extra + comment
    }

    fn has_same_content(&self, other: &DirectoryRecord) -> bool {
        self.fields[CHECKSUM] == other.fields[CHECKSUM] && self.fields[SIZE] == other.fields[SIZE]
    }
}

fn length_at(fields: &[u8], offset: usize) -> usize {
    u16::from_le_bytes([fields[offset], fields[offset + 1]]).into()
}
