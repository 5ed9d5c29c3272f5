//! The cache that `tme` keeps for its user, from one command to the next.

use std::path::PathBuf;

use crate::cache::{Cache, variable};
use crate::error::Result;

pub fn open() -> Result<Cache> {
    let folder = caches_folder().map(|caches| caches.join("tme"));
    Cache::open(folder)
}

/// Where the user's caches go on this platform.
fn caches_folder() -> Option<PathBuf> {
    if let Some(folder) = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA")) {
        return Some(folder);
    }
    let home = variable("HOME")?;
    Some(home.join(".cache"))
}
