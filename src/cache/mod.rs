//! Bytes stored under a hash of all that they depend on. A missing or damaged entry is a miss.

mod key;
pub mod policy;
mod store;

use std::env;
use std::path::PathBuf;
use std::sync::Arc;

pub use key::Key;

use crate::console;
use crate::error::{Error, Result};
use crate::files::Scratch;
use policy::{Kept, Provenance};
use store::Store;

/// A hash of this grader's own sources and of the versions of its crates. A handout has none.
pub const BUILD: Option<&str> = option_env!("TME_BUILD");

/// The size of a cache, unless `TME_CACHE_MIB` gives another.
const DEFAULT_MIB: u64 = 2048;
const MIB: u64 = 1 << 20;

/// A handle on the cache. `Cache::default()` has no folder, and keeps nothing.
#[derive(Clone, Default)]
pub struct Cache {
    store: Option<Arc<Store>>,
}

impl Cache {
    /// Opens `TME_CACHE_DIR`, else `default`. A default that cannot be written only costs time.
    pub fn open(default: Option<PathBuf>) -> Result<Cache> {
        let limit = size_limit()?;
        if let Some(folder) = variable("TME_CACHE_DIR") {
            let store = Store::open(&folder, limit).map_err(Error::io("use TME_CACHE_DIR,", &folder))?;
            return Ok(Cache { store: Some(Arc::new(store)) });
        }
        let store = default.and_then(|folder| Store::open(&folder, limit).ok());
        Ok(Cache { store: store.map(Arc::new) })
    }

    /// A folder for one run's programs. It lies in the cache if there is one, since the system's temporary
    /// folder often forbids running programs.
    pub fn scratch(&self) -> Result<Scratch> {
        match &self.store {
            Some(store) => Scratch::new(&store.work_folder()),
            None => Scratch::new(&env::temp_dir()),
        }
    }

    pub fn get(&self, key: Key) -> Option<Vec<u8>> {
        self.store.as_ref()?.get(key)
    }

    /// Stores `bytes` if the policy lets it. With `TME_CACHE_LOG`, a refusal names `what` and its reason.
    pub fn keep(&self, key: Key, bytes: &[u8], what: &str, kept: Kept, provenance: Provenance) {
        let Some(reason) = policy::why_not(kept, provenance) else {
            self.put(key, bytes);
            return;
        };
        if variable("TME_CACHE_LOG").is_some() {
            console::eprint(&format!("not cached: {kept:?} of {what:?}: {reason:?}\n"));
        }
    }

    /// Stores `bytes` without asking the policy. This is for a table whose lines the policy has
    /// already allowed, one by one.
    pub fn put(&self, key: Key, bytes: &[u8]) {
        if let Some(store) = &self.store {
            store.put(key, bytes);
        }
    }
}

/// How many bytes the cache may hold.
fn size_limit() -> Result<u64> {
    let Some(text) = variable("TME_CACHE_MIB") else { return Ok(DEFAULT_MIB * MIB) };
    match text.to_string_lossy().parse::<u32>() {
        Ok(number) => Ok(u64::from(number) * MIB),
        Err(_) => Err(Error::new(format!("TME_CACHE_MIB is `{}`, not a whole number", text.display()))),
    }
}

/// The value of an environment variable, unless it is empty.
pub fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
