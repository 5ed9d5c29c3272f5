//! Keeps a submission's code, and the compiler that reads it, away from everything else.

#[cfg(all(target_os = "linux", feature = "instructor"))]
mod files;
#[cfg(all(target_os = "linux", feature = "instructor"))]
mod syscalls;

use std::io;
use std::path::{Path, PathBuf};

/// What the loader and the linker read. Nothing private may lie under these.
pub const SYSTEM: &[&str] =
    &["/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/libexec", "/etc/ld.so.cache", "/dev/urandom"];

#[derive(Clone, Copy)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub enum Role<'a> {
    /// It may start threads, but no process.
    Program,
    /// It may also read and run these, the linker among them.
    Compiler(&'a [PathBuf]),
}

/// What this machine lacks, if anything.
pub fn missing() -> Option<String> {
    #[cfg(all(target_os = "linux", feature = "instructor"))]
    return match (files::probe(), syscalls::probe()) {
        (Err(_), _) => {
            Some("Landlock (Linux 5.19 or later, with `landlock` among its security modules)".into())
        }
        (_, Err(cause)) => Some(format!("seccomp filters ({cause})")),
        _ => None,
    };
    #[cfg(not(all(target_os = "linux", feature = "instructor")))]
    Some("Linux, with Landlock and seccomp".into())
}

/// Confines this process, for good, before it becomes `program`.
#[cfg_attr(not(all(target_os = "linux", feature = "instructor")), allow(unused_variables, dead_code))]
pub fn enter(program: &Path, role: Role<'_>) -> io::Result<()> {
    #[cfg(all(target_os = "linux", feature = "instructor"))]
    {
        super::kernel::close_inherited_files()?;
        files::restrict(program, role).map_err(io::Error::other)?;
        syscalls::restrict(role).map_err(io::Error::other)
    }
    #[cfg(not(all(target_os = "linux", feature = "instructor")))]
    Err(io::ErrorKind::Unsupported.into())
}
