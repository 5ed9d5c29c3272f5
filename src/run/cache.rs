//! Bytes stored under a hash of all that they depend on. A missing or damaged entry is a miss.

use std::path::{Path, PathBuf};
use std::{env, fs};

use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::error::{Error, Result};
use crate::files::{self, Files};

/// A SHA-256 hash, built part by part.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Key([u8; 32]);

impl Key {
    #[must_use]
    pub fn and(self, part: impl AsRef<[u8]>) -> Key {
        Key(Sha256::new().chain_update(self.0).chain_update(part).finalize().into())
    }

    #[must_use]
    pub fn and_files(self, files: &Files) -> Key {
        files.iter().fold(self, |key, (path, bytes)| key.and(path).and(bytes))
    }

    pub fn hex(self) -> String {
        self.0.iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

pub struct Cache {
    /// `None` keeps nothing.
    folder: Option<PathBuf>,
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
        Ok(Cache { folder })
    }

    /// Where the user's caches go on this platform.
    pub fn user_folder() -> Option<PathBuf> {
        let caches = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
        Some(caches.or_else(|| Some(variable("HOME")?.join(".cache")))?.join("tme"))
    }

    /// A folder for one run's programs. The system's is often mounted `noexec`.
    pub fn scratch(&self) -> Result<TempDir> {
        scratch_in(&self.folder.as_ref().map_or_else(env::temp_dir, |folder| folder.join("work")))
    }

    pub fn get(&self, key: Key) -> Option<Vec<u8>> {
        let mut bytes = fs::read(self.path(key)?).ok()?;
        let checksum = bytes.split_off(bytes.len().checked_sub(size_of::<Key>())?);
        (key.and(&bytes).0[..] == checksum).then_some(bytes)
    }

    pub fn put(&self, key: Key, bytes: &[u8]) {
        if let Some(path) = self.path(key) {
            // What cannot be stored is made again next time.
            let _ = files::replace(&path, &[bytes, &key.and(bytes).0].concat());
        }
    }

    fn path(&self, key: Key) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join("entries").join(key.hex()))
    }
}

/// A new folder, removed when dropped.
pub fn scratch_in(parent: &Path) -> Result<TempDir> {
    tempfile::Builder::new()
        .prefix("tme-")
        .tempdir_in(parent)
        .map_err(Error::io("create a folder in", parent))
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
