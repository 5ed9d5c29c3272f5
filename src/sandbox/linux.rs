//! The sandbox of Linux: Landlock for files, and seccomp for system calls.

use std::io;
use std::path::Path;

use super::{files, syscalls};
use crate::run::Guest;
use crate::run::os::grading::close_inherited_files;

/// What this machine lacks, if anything.
pub fn missing() -> Option<String> {
    if files::empty_ruleset().is_err() {
        return Some("Landlock (Linux 5.19 or later, with `landlock` among its security modules)".to_owned());
    }
    if let Err(cause) = syscalls::probe() {
        return Some(format!("seccomp filters ({cause})"));
    }
    None
}

/// Confines this process, for good, before it becomes `program`.
pub fn enter(program: &Path, guest: Guest<'_>) -> io::Result<()> {
    close_inherited_files()?;
    files::restrict(program, guest).map_err(io::Error::other)?;
    syscalls::restrict(guest).map_err(io::Error::other)
}
