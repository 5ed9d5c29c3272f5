//! Keeps a submission's code, and the compiler that reads it, away from everything else.

#[cfg(target_os = "linux")]
mod files;
#[cfg(target_os = "linux")]
mod syscalls;

use std::io;
use std::path::{Path, PathBuf};

use crate::run::Guest;

/// What the loader and the linker read. Nothing private may lie under these.
pub const SYSTEM: &[&str] =
    &["/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/libexec", "/etc/ld.so.cache", "/dev/urandom"];

/// What this machine lacks, if anything.
pub fn missing() -> Option<String> {
    #[cfg(target_os = "linux")]
    return match (files::probe(), syscalls::probe()) {
        (Err(_), _) => {
            Some("Landlock (Linux 5.19 or later, with `landlock` among its security modules)".into())
        }
        (_, Err(cause)) => Some(format!("seccomp filters ({cause})")),
        _ => None,
    };
    #[cfg(not(target_os = "linux"))]
    Some("Linux, with Landlock and seccomp".into())
}

/// Confines this process, for good, before it becomes `program`.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
pub fn enter(program: &Path, guest: Guest<'_>) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        crate::run::os::grading::close_inherited_files()?;
        files::restrict(program, guest).map_err(io::Error::other)?;
        syscalls::restrict(guest).map_err(io::Error::other)
    }
    #[cfg(not(target_os = "linux"))]
    Err(io::ErrorKind::Unsupported.into())
}

/// Fails if one of `private` lies where a guest can read: among the system's files, or the compiler's `tools`.
pub fn check_hidden(private: &[&Path], tools: &[PathBuf]) -> crate::error::Result<()> {
    let open = SYSTEM.iter().map(Path::new).chain(tools.iter().map(PathBuf::as_path));
    for open in open.filter_map(|open| open.canonicalize().ok()) {
        let mut paths = private.iter().filter_map(|path| path.canonicalize().ok());
        if let Some(path) = paths.find(|path| path.starts_with(&open)) {
            return Err(crate::error::Error::new(format!(
                "the sandbox cannot hide {}, since programs need {}: move it",
                path.display(),
                open.display()
            )));
        }
    }
    Ok(())
}
