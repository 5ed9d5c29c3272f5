//! What rustc is to make of a crate. Every flag that shapes the result is written here.

use serde::{Deserialize, Serialize};

/// Every build has these. An overflow panics even in optimised code, and no lint ever fails a build.
const ALWAYS: &[&str] = &[CAP_LINTS, "-Coverflow-checks", "-Cembed-bitcode=no", "-Ccodegen-units=1"];
pub(super) const CAP_LINTS: &str = "--cap-lints=allow";

/// The name of a submission's crate, and of the reference's.
pub const SUBMISSION: &str = "submission";

/// The library that holds `std`, the runtime and the sheet's API for all the submissions.
pub const SHARED: &str = "libtme_shared.so";
/// A program finds it from its own folder, which lies beside that of the libraries.
const PLACE_OF_SHARED: &str = "-Clink-arg=-Wl,-soname,$ORIGIN/../lib/libtme_shared.so";
/// Otherwise each start of a program would look up thousands of names.
const OWN_SYMBOLS_FIRST: &str = "-Clink-arg=-Wl,-Bsymbolic";

/// With lints off, a test's `4242` would quietly wrap to fit a student's `u8`, and so would its expected answer.
pub const OVERFLOW_LINT: &str = "overflowing_literals";

/// The end of the name of a file that holds the teacher's tests among the student's code.
pub const TESTS_SUFFIX: &str = ".tme-tests";

#[derive(Clone)]
pub struct Recipe {
    pub product: Product,
    pub crate_name: String,
    pub edition: Edition,
    pub is_optimised: bool,
    /// Whether a backtrace can name the lines that lead to a panic.
    pub has_lines: bool,
    /// Whether [`OVERFLOW_LINT`] is an error in the teacher's tests.
    pub checks_literals: bool,
    /// The names that hold in a `#[cfg(..)]`.
    pub cfgs: Vec<String>,
    pub externs: Vec<ExternCrate>,
}

/// The kind of file that rustc makes.
#[derive(Clone, Copy)]
pub enum Product {
    Program,
    /// The same, linked with [`SHARED`]. rustc makes only its object file.
    SmallProgram,
    /// A program that runs the crate's `#[test]`s.
    Tests,
    Library,
    /// The library [`SHARED`].
    SharedLibrary,
    /// No code at all, for when only the errors are wanted.
    Metadata,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Edition {
    #[serde(rename = "2015")]
    Rust2015,
    #[serde(rename = "2018")]
    Rust2018,
    #[serde(rename = "2021")]
    Rust2021,
    #[serde(rename = "2024")]
    Rust2024,
}

/// Another crate, which the one that is built may name.
#[derive(Clone)]
pub enum ExternCrate {
    /// It is in the compiler's folder of libraries.
    Shared(String),
    /// It is among the files of the crate that is built, under its [`library_file`].
    Enclosed(String),
}

/// The file in which rustc looks for the library `name`.
pub fn library_file(name: &str) -> String {
    format!("lib{name}.rlib")
}

impl Recipe {
    /// It is unoptimised, like a student's own build, and in the latest edition.
    pub fn new(product: Product, crate_name: &str) -> Recipe {
        Recipe {
            product,
            crate_name: crate_name.to_owned(),
            edition: Edition::Rust2024,
            is_optimised: false,
            has_lines: false,
            checks_literals: false,
            cfgs: Vec::new(),
            externs: Vec::new(),
        }
    }

    /// The same, able to use these crates from the compiler's folder of libraries.
    #[must_use]
    pub fn using(mut self, names: &[&str]) -> Recipe {
        for name in names {
            self.externs.push(ExternCrate::Shared(name.to_string()));
        }
        self
    }

    /// What to tell rustc. These are part of the cache's key, so they hold no path of this machine.
    pub fn arguments(&self) -> Vec<String> {
        let mut flags = ALWAYS.to_vec();
        flags.extend(self.product.flags());
        flags.push(self.edition.flag());
        flags.push(if self.is_optimised { "-Copt-level=2" } else { "-Copt-level=0" });
        flags.push(if self.has_lines { "-Cdebuginfo=line-tables-only" } else { "-Cstrip=symbols" });

        let mut arguments: Vec<String> = flags.into_iter().map(str::to_owned).collect();
        arguments.push(format!("--crate-name={}", self.crate_name));
        if self.checks_literals {
            arguments.push(format!("--force-warn={OVERFLOW_LINT}"));
        }
        for name in &self.cfgs {
            arguments.push(format!("--cfg={name}"));
        }
        for other in &self.externs {
            arguments.push(other.flag());
        }
        arguments
    }
}

impl Product {
    fn flags(self) -> &'static [&'static str] {
        match self {
            Product::Program => &["--crate-type=bin"],
            Product::SmallProgram => &["--crate-type=bin", "--emit=obj"],
            Product::Tests => &["--test"],
            Product::Library => &["--crate-type=rlib"],
            Product::SharedLibrary => &["--crate-type=dylib", OWN_SYMBOLS_FIRST, PLACE_OF_SHARED],
            Product::Metadata => &["--crate-type=lib", "--emit=metadata"],
        }
    }
}

impl Edition {
    pub(super) fn flag(self) -> &'static str {
        match self {
            Edition::Rust2015 => "--edition=2015",
            Edition::Rust2018 => "--edition=2018",
            Edition::Rust2021 => "--edition=2021",
            Edition::Rust2024 => "--edition=2024",
        }
    }
}

impl ExternCrate {
    fn flag(&self) -> String {
        match self {
            ExternCrate::Shared(name) => format!("--extern={name}"),
            ExternCrate::Enclosed(name) => format!("--extern={name}={}", library_file(name)),
        }
    }
}
