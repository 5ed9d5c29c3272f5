//! What the sandbox cannot hide.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// What the loader and the linker read. Nothing private may lie under these.
pub const SYSTEM: &[&str] =
    &["/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/libexec", "/etc/ld.so.cache", "/dev/urandom"];

/// Fails if one of `private` lies where a guest can read: among the system's files, or the compiler's `tools`.
pub fn check_hidden(private: &[&Path], tools: &[PathBuf]) -> Result<()> {
    let mut readable = real_paths(SYSTEM);
    readable.extend(real_paths(tools));
    let private = real_paths(private);
    for open in &readable {
        if let Some(exposed) = private.iter().find(|path| path.starts_with(open)) {
            let exposed = exposed.display();
            let open = open.display();
            let message = format!("the sandbox cannot hide {exposed}, since programs need {open}: move it");
            return Err(Error::new(message));
        }
    }
    Ok(())
}

/// Where these paths lead, once links are followed. Those that do not exist are left out.
fn real_paths(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    paths.iter().filter_map(|path| path.as_ref().canonicalize().ok()).collect()
}
