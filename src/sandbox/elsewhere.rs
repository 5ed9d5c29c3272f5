//! Outside Linux there is no sandbox.

use std::io;
use std::path::Path;

use crate::run::Guest;

/// What this machine lacks.
pub fn missing() -> Option<String> {
    Some("Linux, with Landlock and seccomp".to_owned())
}

pub fn enter(_program: &Path, _guest: Guest<'_>) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
