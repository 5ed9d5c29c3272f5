//! The files of a handout, by what an update may do to them.

use crate::files::Files;

#[derive(Default)]
pub struct Contents {
    /// These are always rewritten.
    pub ours: Files,
    /// The teacher's files of a package. One that a student has edited is set aside if it must be replaced.
    pub teachers: Files,
    /// The student's files of a package. One that they have edited is never replaced.
    pub students: Files,
    /// The starter of a sheet of calls, which is written only where it is missing.
    pub starter: Files,
}

impl Contents {
    pub fn has(&self, path: &str) -> bool {
        let kinds = [&self.ours, &self.teachers, &self.students, &self.starter];
        kinds.iter().any(|files| files.contains_key(path))
    }
}
