//! What cargo would tell rustc about a sheet's package. A `starter.rs` is a package of one file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::recipe::Edition;
use super::source::Source;
use crate::files::Files;

#[derive(Clone, Serialize, Deserialize)]
pub struct Package {
    /// Its library if it has one, then its programs, then the files of `tests/`.
    pub targets: Vec<Target>,
    /// The name of the program that a case runs, unless there is none or no way to choose.
    pub program: Option<String>,
    /// `None` for a package of one file, which may be in edition 2024 or 2021.
    pub edition: Option<Edition>,
    /// Its default features.
    pub features: Vec<String>,
    /// Those that `env!` reads, such as `CARGO_PKG_NAME`.
    pub variables: BTreeMap<String, String>,
    pub is_optimised: bool,
    /// The names of the crates that its code may use.
    pub allowed_crates: Vec<String>,
    /// A manifest with its dependencies and its build script, and none of its targets. `None` if it has neither.
    pub manifest_of_crates: Option<String>,
}

/// One crate of a package.
#[derive(Clone, Serialize, Deserialize)]
pub struct Target {
    pub kind: TargetKind,
    /// As other crates name it.
    pub name: String,
    /// Such as `src/lib.rs`.
    pub root: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum TargetKind {
    Library,
    Program,
    /// A file of `tests/`.
    Tests,
}

/// The teacher's dependencies, built.
#[derive(Default, Serialize, Deserialize)]
pub struct Crates {
    /// Those that all the code may name.
    pub normal: Vec<Dependency>,
    /// Those that only tests may.
    pub for_tests: Vec<Dependency>,
    /// What the build script asks for.
    pub cfgs: Vec<String>,
    pub variables: BTreeMap<String, String>,
    /// The names of `files`, which tell the versions.
    pub listing: Vec<String>,
    /// Every library, and under [`OUT_FOLDER`] what the build script wrote.
    #[serde(skip)]
    pub files: Files,
}

pub const OUT_FOLDER: &str = "out";

#[derive(Serialize, Deserialize)]
pub struct Dependency {
    pub name: String,
    pub file: String,
}

/// A test reads its data from here, both as it is compiled and as it runs. Those are two folders, and each is
/// the current one.
pub const PACKAGE_FOLDER: &str = if cfg!(target_os = "linux") { "/proc/self/cwd" } else { "." };

pub const USUAL_LIBRARY: &str = "src/lib.rs";

/// The `words` that stand where the name of a crate could: before `::`, or after `use` or `extern crate`.
pub fn crate_names_in<'a>(words: &[&'a str]) -> Vec<&'a str> {
    let mut names = Vec::new();
    for three in words.windows(3) {
        if let [name, ":", ":"] | ["use" | "crate", name, _] = three {
            names.push(*name);
        }
    }
    names
}

impl Package {
    /// The crate that holds the student's code: the library, or else the first program.
    pub fn main_target(&self) -> &Target {
        &self.targets[0]
    }

    pub fn library(&self) -> Option<&Target> {
        self.targets.iter().find(|target| target.kind == TargetKind::Library)
    }

    /// The `src/lib.rs` that a student has added to a package of programs, and that they use. Cargo builds it too.
    pub fn added_library(&self, source: &Source) -> Option<Target> {
        if self.library().is_some() || !source.files.contains_key(USUAL_LIBRARY) {
            return None;
        }
        let name = self.variables.get("CARGO_PKG_NAME")?.replace('-', "_");
        if !crate_names_in(&source.words()).contains(&name.as_str()) {
            return None;
        }
        Some(Target { kind: TargetKind::Library, name, root: USUAL_LIBRARY.to_owned() })
    }

    /// The library that the other crates of `source` may use.
    pub fn library_of(&self, source: &Source) -> Option<Target> {
        self.library().cloned().or_else(|| self.added_library(source))
    }

    pub fn is_one_file(&self) -> bool {
        self.edition.is_none()
    }
}
