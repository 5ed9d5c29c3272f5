//! Links a submission by calling rustc's own linker directly, against one shared library.
//!
//! rustc would copy `std` and the runtime into every program, and that takes a quarter of a short build. They are
//! linked once instead, and a program holds only the submission's code. This only saves time: where it fails, or on
//! another platform, rustc links as usual.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::rustc::Rustc;
use crate::error::Result;

/// The platform on which rustc links with its own `rust-lld`, and the loader of its programs.
const PLATFORM: &str = "x86_64-unknown-linux-gnu";
const LOADER: &str = "/lib64/ld-linux-x86-64.so.2";

/// What starts a program, and the libraries that any Rust program may need. The C compiler knows where they are.
const SYSTEM_FILES: [&str; 4] = ["Scrt1.o", "libgcc_s.so.1", "libm.so.6", "libc.so.6"];

/// Those that rustc gives too.
const USUAL_OPTIONS: &[&str] =
    &["-pie", "--eh-frame-hdr", "--as-needed", "--strip-all", "-znow", "-zrelro", "-znoexecstack"];
/// A copy of the library's data would not be the one that the library uses. One thread is enough for one file.
const OWN_OPTIONS: &[&str] = &["-znocopyreloc", "--threads=1"];

pub struct Linker {
    path: PathBuf,
    /// The shared library.
    pub library: PathBuf,
    /// What else is linked, in rustc's order, so that a function such as `cbrt` comes from the same place.
    inputs: Vec<PathBuf>,
}

impl Linker {
    /// `None` if the platform or the toolchain lacks something.
    pub fn find(rustc: &Rustc, library: PathBuf) -> Option<Linker> {
        if rustc.host() != PLATFORM {
            return None;
        }
        let tools = rustc.sysroot.join("lib/rustlib").join(PLATFORM);
        let path = tools.join("bin/rust-lld");
        let mut inputs = vec![library.clone(), compiler_builtins(&tools.join("lib"))?];
        for name in SYSTEM_FILES {
            inputs.push(system_file(name)?);
        }
        if path.is_file() { Some(Linker { path, library, inputs }) } else { None }
    }

    /// Makes `program` of `object`, both in `folder`, within rustc's limits. Tells whether that worked.
    pub fn link(
        &self,
        rustc: &Rustc,
        folder: &Path,
        sandbox: Option<&Path>,
        object: &str,
        program: &str,
    ) -> Result<bool> {
        let command = || {
            let mut command = rustc.limited(&self.path, folder, sandbox);
            command.args(["-flavor", "gnu", "--dynamic-linker", LOADER]);
            command.args(USUAL_OPTIONS).args(OWN_OPTIONS);
            command.args(["-o", program, object]).args(&self.inputs);
            Ok(command)
        };
        let exit = rustc.run_other(&self.path, command)?;
        Ok(exit.is_some_and(|exit| exit.succeeded))
    }
}

/// The functions that rustc's code calls in place of an instruction, such as the division of two `u128`s. A shared
/// library does not export them. Their file has a hash in its name.
fn compiler_builtins(folder: &Path) -> Option<PathBuf> {
    for entry in fs::read_dir(folder).ok()? {
        let name = entry.ok()?.file_name().into_string().ok()?;
        if name.starts_with("libcompiler_builtins-") && name.ends_with(".rlib") {
            return Some(folder.join(name));
        }
    }
    None
}

fn system_file(name: &str) -> Option<PathBuf> {
    let output = Command::new("cc").arg(format!("-print-file-name={name}")).output().ok()?;
    let printed = String::from_utf8(output.stdout).ok()?;
    // For a file that it does not find, `cc` prints the bare name.
    let path = Path::new(printed.trim());
    if path.is_absolute() { path.canonicalize().ok() } else { None }
}
