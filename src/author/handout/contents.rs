//! The files of a handout, by what an update may do to them.

use crate::files::Files;

pub const LOCKFILE: &str = "Cargo.lock";

#[derive(Default)]
pub struct Contents {
    /// These are always rewritten. One that was edited is set aside first.
    pub ours: Files,
    /// The teacher's files, and settings such as `.gitignore`. One that a student has edited is set aside
    /// if it must be replaced.
    pub teachers: Files,
    /// The student's files of a package. One that they have edited is never replaced.
    pub students: Files,
    /// The starter of a sheet of calls, which is written only where it is missing.
    pub starter: Files,
    /// Whether the handout comes with the sources of its crates.
    pub is_offline: bool,
}

impl Contents {
    pub fn kinds(&self) -> [&Files; 4] {
        [&self.ours, &self.teachers, &self.students, &self.starter]
    }

    pub fn has(&self, path: &str) -> bool {
        self.kinds().iter().any(|files| files.contains_key(path))
    }
}
