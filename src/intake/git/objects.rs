//! Reads the commits, trees and files of a clone, whether they are loose or packed.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::sync::Arc;

use flate2::read::ZlibDecoder;
use gix_hash::ObjectId;
use gix_object::Kind;
use gix_pack::data::decode::header::ResolvedBase;
use gix_pack::{Bundle, cache};
use gix_zlib::Inflate;

use super::folder::GitFolder;
use crate::intake::limits::{self, read_up_to};
use crate::report::intake::{Cause, CloneFlaw, Limit};

const PACKS: &str = "objects/pack";
/// A loose object starts with its kind and its size, as in `blob 120\0`.
const HEADER_BYTES: u64 = 32;

pub struct Objects {
    git: GitFolder,
    /// How messages name the repository.
    name: String,
    packs: Vec<Bundle>,
}

/// A file of a commit, which is read on demand.
#[derive(Clone)]
pub struct CommittedFile {
    pub objects: Arc<Objects>,
    pub id: ObjectId,
}

impl CommittedFile {
    pub fn read(&self, limit: Limit) -> Result<Vec<u8>, Cause> {
        self.objects.read(self.id, Kind::Blob, limit)
    }
}

impl Objects {
    pub fn open(git: &GitFolder, name: &str, hash: gix_hash::Kind) -> Result<Objects, CloneFlaw> {
        let mut packs = Vec::new();
        for stem in pack_stems(git)? {
            let Some(index) = git.find(&format!("{PACKS}/{stem}.idx"))? else { continue };
            if git.find(&format!("{PACKS}/{stem}.pack"))?.is_none() {
                continue;
            }
            // A damaged pack only matters if an object is then missed.
            let Ok(mut bundle) = Bundle::at(index, hash) else { continue };
            let most_bytes = limits::most(Limit::ArchiveBytes) as usize;
            bundle.pack = bundle.pack.with_alloc_limit_bytes(Some(most_bytes));
            packs.push(bundle);
        }
        Ok(Objects { git: git.clone(), name: name.to_owned(), packs })
    }

    /// The bytes of the object `id`. They are checked against the id, so a history cannot run in a circle.
    pub fn read(&self, id: ObjectId, kind: Kind, limit: Limit) -> Result<Vec<u8>, Cause> {
        let bytes = match self.packs.iter().find(|bundle| bundle.index.lookup(id).is_some()) {
            Some(bundle) => self.read_packed(bundle, id, limit)?,
            None => self.read_loose(id, limit)?,
        };
        let hash = gix_object::compute_hash(id.kind(), kind, &bytes).map_err(|_| self.damaged())?;
        if hash == id { Ok(bytes) } else { Err(self.damaged()) }
    }

    fn read_packed(&self, bundle: &Bundle, id: ObjectId, limit: Limit) -> Result<Vec<u8>, Cause> {
        let size = packed_size(bundle, id).ok_or_else(|| self.damaged())?;
        limits::check(limit, size)?;
        let mut buffer = Vec::new();
        match bundle.find(&id, &mut buffer, &mut Inflate::default(), &mut cache::Never) {
            Ok(Some((object, _location))) => Ok(object.data.to_vec()),
            _ => Err(self.damaged()),
        }
    }

    fn read_loose(&self, id: ObjectId, limit: Limit) -> Result<Vec<u8>, Cause> {
        let hex = id.to_string();
        let path = format!("objects/{}/{}", &hex[..2], &hex[2..]);
        let opened = self.git.open(&path).map_err(|flaw| self.cause(flaw))?;
        let Some(file) = opened else { return Err(self.missing()) };
        let mut reader = BufReader::new(ZlibDecoder::new(file));
        reader.by_ref().take(HEADER_BYTES).skip_until(0).map_err(|_| self.damaged())?;
        let bytes = read_up_to(reader, limits::most(limit) + 1).map_err(|_| self.damaged())?;
        limits::check(limit, bytes.len() as u64)?;
        Ok(bytes)
    }

    /// An object that is missing may be in another repository, which is never read.
    fn missing(&self) -> Cause {
        if self.git.has("objects/info/alternates") {
            self.cause(CloneFlaw::HistoryElsewhere)
        } else {
            self.damaged()
        }
    }

    pub fn damaged(&self) -> Cause {
        self.cause(CloneFlaw::DamagedHistory)
    }

    pub fn cause(&self, flaw: CloneFlaw) -> Cause {
        Cause::UnreadableClone { file: self.name.clone(), flaw }
    }
}

/// The names of the packs, without their extension, sorted.
fn pack_stems(git: &GitFolder) -> Result<Vec<String>, CloneFlaw> {
    let Some(folder) = git.find(PACKS)? else { return Ok(Vec::new()) };
    let entries = fs::read_dir(folder).map_err(|_| CloneFlaw::DamagedHistory)?;
    let mut stems = Vec::new();
    for entry in entries.take(limits::most(Limit::Entries) as usize) {
        let name = entry.map_err(|_| CloneFlaw::DamagedHistory)?.file_name();
        if let Some(stem) = name.to_string_lossy().strip_suffix(".idx") {
            stems.push(stem.to_owned());
        }
    }
    stems.sort();
    Ok(stems)
}

/// The size that the object `id` will have, which is known without unpacking it.
fn packed_size(bundle: &Bundle, id: ObjectId) -> Option<u64> {
    let entry = pack_entry(bundle, &id)?;
    let find_base = |base: &gix_hash::oid| Ok(pack_entry(bundle, base).map(ResolvedBase::InPack));
    let header = bundle.pack.decode_header(entry, &mut Inflate::default(), &find_base).ok()?;
    Some(header.object_size)
}

fn pack_entry(bundle: &Bundle, id: &gix_hash::oid) -> Option<gix_pack::data::Entry> {
    let position = bundle.index.lookup(id)?;
    bundle.pack.entry(bundle.index.pack_offset_at_index(position)).ok()
}
