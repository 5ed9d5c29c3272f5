//! An executable that answers calls.

use std::io::Write;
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
        let program = Program { folder, role, habits, memo: Memo::open(cache, key) };
        let mut options = fs::File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o700);
        let file = options.write(true).create_new(true).open(program.path());
        file.and_then(|mut file| file.write_all(bytes)).map_err(Error::io("write", &program.path()))?;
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
