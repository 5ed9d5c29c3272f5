//! Bytes stored under a hash of all that they depend on. A missing or damaged entry is a miss.

mod key;
pub mod policy;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, SystemTime};
use std::{env, fs};

pub use key::Key;

use crate::error::{Error, Result};
use crate::files::{self, Scratch};
use policy::{Kept, Provenance};

/// A hash of this grader's own sources and of the versions of its crates. A handout has none.
pub const BUILD: Option<&str> = option_env!("TME_BUILD");

/// The size of a cache, unless `TME_CACHE_MIB` gives another.
const DEFAULT_MIB: u64 = 2048;
/// A run's folder that has not changed for this long is that of a run that was killed.
const ABANDONED: Duration = Duration::from_secs(48 * 3600);

/// The default keeps nothing.
#[derive(Clone, Default)]
pub struct Cache(Option<Arc<Store>>);

struct Store {
    folder: PathBuf,
    limit: u64,
    /// Bytes written since it was last trimmed.
    written: AtomicU64,
}

impl Cache {
    /// `TME_CACHE_DIR`, else `default`. A default that cannot be written only costs time.
    pub fn open(default: Option<PathBuf>) -> Result<Cache> {
        let usable =
            |folder: &Path| fs::create_dir_all(folder.join("work")).and_then(|()| folder.canonicalize());
        let folder = match variable("TME_CACHE_DIR") {
            Some(folder) => Some(usable(&folder).map_err(Error::io("use TME_CACHE_DIR,", &folder))?),
            None => default.and_then(|folder| usable(&folder).ok()),
        };
        let mib = variable("TME_CACHE_MIB").map_or(Ok(DEFAULT_MIB), |text| {
            let number = text.to_string_lossy().parse::<u32>().map(u64::from);
            number
                .map_err(|_| Error::new(format!("TME_CACHE_MIB is `{}`, not a whole number", text.display())))
        })?;
        Ok(Cache(folder.map(|folder| Arc::new(Store { folder, limit: mib << 20, written: 0.into() }))))
    }

    /// A folder for one run's programs. The system's is often mounted `noexec`.
    pub fn scratch(&self) -> Result<Scratch> {
        Scratch::new(&self.0.as_ref().map_or_else(env::temp_dir, |store| store.folder.join("work")))
    }

    pub fn get(&self, key: Key) -> Option<Vec<u8>> {
        let mut file = fs::File::open(self.0.as_ref()?.path(key)).ok()?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).ok()?;
        // The date decides only what is removed first.
        let _ = file.set_modified(SystemTime::now());
        let checksum = bytes.split_off(bytes.len().checked_sub(size_of::<Key>())?);
        (key.and(&bytes).0[..] == checksum).then_some(bytes)
    }

    /// Stores `bytes` if the policy lets it. With `TME_CACHE_LOG`, a refusal names `what` and its reason.
    pub fn keep(&self, key: Key, bytes: &[u8], what: &str, kept: Kept, provenance: Provenance) {
        match policy::why_not(kept, provenance) {
            None => self.put(key, bytes),
            Some(reason) if variable("TME_CACHE_LOG").is_some() => {
                eprintln!("not cached: {kept:?} of {what:?}: {reason:?}");
            }
            Some(_) => {}
        }
    }

    /// For a table whose every line has been through the policy.
    pub fn put(&self, key: Key, bytes: &[u8]) {
        let Some(store) = &self.0 else { return };
        // What cannot be stored is made again next time.
        let _ = files::replace(&store.path(key), &[bytes, &key.and(bytes).0].concat());
        if store.written.fetch_add(bytes.len() as u64, Relaxed) > store.limit / 8 {
            store.trim();
        }
    }
}

impl Store {
    fn path(&self, key: Key) -> PathBuf {
        self.folder.join("entries").join(key.hex())
    }

    /// Removes the entries that were used longest ago, and what killed runs left behind.
    fn trim(&self) {
        self.written.store(0, Relaxed);
        let mut size = 0;
        for (_, bytes, path) in self.list("entries") {
            size += bytes;
            if size > self.limit {
                let _ = fs::remove_file(path);
            }
        }
        for (_, _, path) in self.list("work").into_iter().filter(|(age, ..)| *age > ABANDONED) {
            let _ = fs::remove_dir_all(path);
        }
    }

    /// The age, size and path of what tme made in `folder`, newest first.
    fn list(&self, folder: &str) -> Vec<(Duration, u64, PathBuf)> {
        let now = SystemTime::now();
        let describe = |entry: fs::DirEntry| {
            let (name, about) = (entry.file_name().into_string().ok()?, entry.metadata().ok()?);
            // `TME_CACHE_DIR` may name a folder that holds other things.
            let is_key = name.len() == 64 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
            let is_temporary = name.len() == 10 && (name.starts_with("tme-") || name.starts_with(".tmp"));
            let age = now.duration_since(about.modified().ok()?).unwrap_or_default();
            (is_key || is_temporary).then(|| (age, about.len(), entry.path()))
        };
        let entries = fs::read_dir(self.folder.join(folder)).into_iter().flatten().flatten();
        let mut found: Vec<_> = entries.filter_map(describe).collect();
        found.sort();
        found
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if *self.written.get_mut() > 0 {
            self.trim();
        }
    }
}

/// The value of an environment variable, unless it is empty.
pub fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
