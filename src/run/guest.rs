//! What a launched child asks of the sandbox, which only the instructor's half has.

use std::io;
use std::path::{Path, PathBuf};

/// What is put in the sandbox.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub enum Guest<'a> {
    /// It may start threads, but no process. It may also load these libraries.
    Program(&'a [PathBuf]),
    /// A test, or a run of a program. The same, but asking for a socket or a process ends it, so that it can be told why.
    Command,
    /// It may also read and run these, the linker among them.
    Compiler(&'a [PathBuf]),
}

/// Confines this process, for good, before it becomes the program at this path.
pub type Confine = fn(&Path, Guest<'_>) -> io::Result<()>;
