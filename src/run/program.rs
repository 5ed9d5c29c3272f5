//! An executable that answers calls.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::memo::Memo;
use crate::cache::policy::{Habits, Incidents, Provenance, Role};
use crate::cache::{Cache, Key};
use crate::error::{Error, Result};
use crate::files::Scratch;

/// It is removed when dropped.
pub struct Program {
    folder: Scratch,
    /// The shared libraries that it loads, beyond the system's.
    pub libraries: Vec<PathBuf>,
    pub(super) role: Role,
    pub(super) habits: Habits,
    pub(super) memo: Memo,
}

impl Program {
    /// Writes the executable `bytes` in `folder`.
    pub fn install(
        folder: Scratch,
        bytes: &[u8],
        role: Role,
        habits: Habits,
        cache: &Cache,
        key: Key,
    ) -> Result<Program> {
        let program = Program { folder, libraries: Vec::new(), role, habits, memo: Memo::open(cache, key) };
        let path = program.path();
        write_executable(&path, bytes).map_err(Error::io("write", &path))?;
        Ok(program)
    }

    pub fn provenance(&self, incidents: Incidents) -> Provenance {
        Provenance { role: self.role, habits: self.habits, incidents }
    }

    pub(super) fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub(super) fn path(&self) -> PathBuf {
        self.folder().join(format!("program{}", env::consts::EXE_SUFFIX))
    }
}

/// Only its owner can read it or run it.
fn write_executable(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut options = fs::File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    {
        use std::os::unix::fs::OpenOptionsExt;
        options.mode(0o700);
    }
    options.open(path)?.write_all(bytes)
}
