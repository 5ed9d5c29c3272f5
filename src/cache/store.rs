//! The cache's folder on disk, which is kept within a size.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, SystemTime};

use walkdir::{DirEntry, WalkDir};

use super::key::Key;
use crate::files;

/// This folder holds a file for each key: the bytes, and then their checksum.
const ENTRIES: &str = "entries";
/// This one holds a folder for each run that is under way.
const WORK: &str = "work";

/// A run's folder that has not changed for this long is that of a run that was killed.
const ABANDONED: Duration = Duration::from_secs(48 * 3600);
/// The store is trimmed each time that its limit, divided by this, has been written.
const TRIMS_PER_FILL: u64 = 8;

pub struct Store {
    folder: PathBuf,
    /// How many bytes the store may hold.
    limit: u64,
    /// How many bytes were written since the store was last trimmed.
    written: AtomicU64,
}

/// A file or a folder that tme made. These sort from the newest to the oldest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OwnFile {
    age: Duration,
    size: u64,
    path: PathBuf,
}

impl Store {
    pub fn open(folder: &Path, limit: u64) -> io::Result<Store> {
        fs::create_dir_all(folder.join(WORK))?;
        Ok(Store { folder: folder.canonicalize()?, limit, written: AtomicU64::new(0) })
    }

    pub fn work_folder(&self) -> PathBuf {
        self.folder.join(WORK)
    }

    pub fn get(&self, key: Key) -> Option<Vec<u8>> {
        let mut file = fs::File::open(self.path(key)).ok()?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).ok()?;
        // This marks the entry as recently used. If that fails, the entry is only removed sooner.
        let _ = file.set_modified(SystemTime::now());
        let checksum_start = bytes.len().checked_sub(size_of::<Key>())?;
        let stored_checksum = bytes.split_off(checksum_start);
        if stored_checksum == checksum(key, &bytes) { Some(bytes) } else { None }
    }

    pub fn put(&self, key: Key, bytes: &[u8]) {
        let contents = [bytes, &checksum(key, bytes)].concat();
        // What cannot be stored is made again next time.
        let _ = files::replace(&self.path(key), &contents);
        let written_before = self.written.fetch_add(bytes.len() as u64, Relaxed);
        if written_before > self.limit / TRIMS_PER_FILL {
            self.trim();
        }
    }

    fn path(&self, key: Key) -> PathBuf {
        self.folder.join(ENTRIES).join(key.hex())
    }

    /// Removes the entries that were used longest ago, and what killed runs left behind.
    fn trim(&self) {
        self.written.store(0, Relaxed);
        let mut size = 0;
        for entry in own_files(&self.folder.join(ENTRIES)) {
            size += entry.size;
            if size > self.limit {
                let _ = fs::remove_file(entry.path);
            }
        }
        for run in own_files(&self.work_folder()) {
            if run.age > ABANDONED {
                let _ = fs::remove_dir_all(run.path);
            }
        }
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if self.written.load(Relaxed) > 0 {
            self.trim();
        }
    }
}

/// The checksum covers the key too, so that one entry cannot pass for another.
fn checksum(key: Key, bytes: &[u8]) -> [u8; 32] {
    key.and(bytes).bytes()
}

/// What tme made in `folder`, newest first. `TME_CACHE_DIR` may name a folder that holds other things.
fn own_files(folder: &Path) -> Vec<OwnFile> {
    let now = SystemTime::now();
    let mut found = Vec::new();
    for entry in WalkDir::new(folder).min_depth(1).max_depth(1) {
        // Another run may have removed it meanwhile.
        let Ok(entry) = entry else { continue };
        if let Some(file) = own_file(&entry, now) {
            found.push(file);
        }
    }
    found.sort();
    found
}

fn own_file(entry: &DirEntry, now: SystemTime) -> Option<OwnFile> {
    let name = entry.file_name().to_str()?;
    if !is_key(name) && !files::is_temporary(name) {
        return None;
    }
    let about = entry.metadata().ok()?;
    let modified = about.modified().ok()?;
    let age = now.duration_since(modified).unwrap_or_default();
    Some(OwnFile { age, size: about.len(), path: entry.path().to_owned() })
}

fn is_key(name: &str) -> bool {
    let digits = 2 * size_of::<Key>();
    name.len() == digits && name.bytes().all(|byte| byte.is_ascii_hexdigit())
}
