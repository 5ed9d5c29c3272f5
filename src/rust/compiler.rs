//! Compiles crates against the runtime and the sheet's API, through the cache. Cargo plays no part.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::api::{Api, Form};
use super::diagnostic;
use super::rustc::{Compiled, Rustc};
use super::source::Source;
use crate::cache::policy::{Habits, Incidents, Kept, Provenance};
use crate::cache::{Cache, Key};
use crate::error::Result;
use crate::files::{self, Files, Scratch};
use crate::run::{Program, Role};

macro_rules! sources {
    ($($path:literal)*) => { [$(($path, include_str!(concat!("../", $path)))),*] };
}

/// The sources of `tme_runtime`, its root first.
const RUNTIME: &[(&str, &str)] = &sources!(
    "runtime/root.rs" "runtime/mod.rs" "runtime/data.rs" "runtime/fuel.rs" "runtime/std_data.rs" "runtime/grammar.rs"
    "runtime/helpers.rs" "runtime/list.rs" "runtime/prints.rs" "runtime/request.rs" "runtime/rng.rs"
    "runtime/serve.rs" "runtime/system.rs" "runtime/wire.rs" "term/mod.rs" "term/parse.rs" "term/print.rs"
);

/// `tme_heap`. It is a crate apart, so that a submission may bring an allocator of its own.
const HEAP: &str =
    "#[global_allocator] static HEAP: tme_runtime::system::Metered = tme_runtime::system::Metered;";

pub const EDITION: &str = "--edition=2024";
const OPTIMISED: &str = "-Copt-level=2";
/// Unoptimised, like a student's own build.
pub const PROGRAM: &[&str] =
    &["--crate-name=submission", "--crate-type=bin", "-Ccodegen-units=1", "-Cstrip=symbols"];
pub const AS_LIBRARY: &[&str] = &["--crate-name=submission", "--crate-type=rlib", "-Ccodegen-units=1"];
pub const WITH_LINES: &[&str] = &["-Cstrip=none", "-Cdebuginfo=line-tables-only"];
pub const CHECK: &[&str] = &["--crate-name=submission", "--crate-type=lib", "--emit=metadata"];

pub struct Compiler {
    pub cache: Cache,
    /// All that a program depends on, apart from its own source.
    pub key: Key,
    pub api: Api,
    pub rustc: Rustc,
    pub scratch: Scratch,
    libraries: OnceLock<Result<()>>,
}

impl Compiler {
    pub fn new(api: Api, cache: Cache) -> Result<Compiler> {
        let (rustc, scratch) = (Rustc::find()?, cache.scratch()?);
        let mut key = Compiler::toolchain(&rustc);
        if let Form::Trait(api) = &api.form {
            key = key.and(&api.sheet).and(&api.path).and(&api.library).and(super::generics::library(api));
        }
        Ok(Compiler { cache, key, api, rustc, scratch, libraries: OnceLock::new() })
    }

    /// rustc, the runtime, and the two files in which the flags are written.
    fn toolchain(rustc: &Rustc) -> Key {
        runtime().key(
            Key::default().and(&rustc.version).and(include_str!("compiler.rs")).and(include_str!("rustc.rs")),
        )
    }

    /// Makes the executable that was built from `source` ready to run.
    pub fn install(&self, bytes: &[u8], source: &Source, role: Role) -> Result<Compiled<Program>> {
        let (folder, key) = (Scratch::new(self.scratch.path())?, source.key(self.key.and([role as u8])));
        Program::install(folder, bytes, role, habits(source, role), &self.cache, key).map(Compiled::Done)
    }

    /// The one file that rustc makes of `source`.
    pub fn compile(&self, source: &Source, flags: &[&str], role: Role) -> Result<Compiled<Vec<u8>>> {
        self.cached(self.key, source, flags, role, || {
            self.libraries.get_or_init(|| self.build_libraries()).clone()?;
            let own = matches!(self.api.form, Form::Trait(_)).then_some(self.api.sheet.as_str());
            let crates = Vec::from_iter(["tme_runtime", "tme_heap", "tme_generics"].into_iter().chain(own));
            let run = || self.run(source, flags, &crates, role);
            let compiled = run()?;
            if !matches!(&compiled, Compiled::Refused(errors) if !diagnostic::any_placed(errors)) {
                return Ok(compiled);
            }
            // The linker or the disk failed. That is the source's doing only if they work without it, and fail again.
            let probe = self.run(&Source::single("main.rs", "fn main() {}"), PROGRAM, &[], role)?;
            probe.in_course("for a reason outside the code that is graded, an empty program")?;
            run()
        })
    }

    fn library_folder(&self) -> PathBuf {
        self.scratch.path().join("lib")
    }

    fn build_libraries(&self) -> Result<()> {
        let toolchain = Compiler::toolchain(&self.rustc);
        self.library("tme_runtime", toolchain, &runtime(), OPTIMISED, &[])?;
        self.library("tme_heap", toolchain, &Source::single("heap.rs", HEAP), OPTIMISED, &["tme_runtime"])?;
        let generics = |base: Key, text: String, uses: &[&str]| {
            self.library("tme_generics", base, &Source::single("generics.rs", text), "-Copt-level=0", uses)
        };
        if let Form::Trait(api) = &self.api.form {
            let (source, uses) =
                (Source::single(&api.path, api.library.as_str()), ["tme_runtime", &api.sheet]);
            self.library(&api.sheet, self.key, &source, OPTIMISED, &uses[..1])?;
            // It only saves time, and some APIs do not fit it.
            if generics(self.key, super::generics::library(api), &uses).is_ok() {
                return Ok(());
            }
        }
        generics(toolchain, String::new(), &[])
    }

    fn library(&self, name: &str, base: Key, source: &Source, level: &str, uses: &[&str]) -> Result<()> {
        let flags =
            [EDITION, "--crate-type=rlib", "-Ccodegen-units=1", level, &format!("--crate-name={name}")];
        let built =
            self.cached(base, source, &flags, Role::Course, || self.run(source, &flags, uses, Role::Course));
        let file = (format!("lib{name}.rlib"), built?.in_course(&source.root)?);
        files::write_all(&self.library_folder(), &Files::from([file]))
    }

    fn cached(
        &self,
        base: Key,
        source: &Source,
        flags: &[&str],
        role: Role,
        compile: impl FnOnce() -> Result<Compiled<Vec<u8>>>,
    ) -> Result<Compiled<Vec<u8>>> {
        let key = source.key(base.and(flags.join(" ")).and([role as u8]));
        let refusal = key.and("errors");
        if let Some(bytes) = self.cache.get(key) {
            return Ok(Compiled::Done(bytes));
        }
        if let Some(errors) = self.cache.get(refusal).and_then(|json| serde_json::from_slice(&json).ok()) {
            return Ok(Compiled::Refused(errors));
        }
        let keep = |key: Key, bytes: &[u8], crash: bool| {
            let incidents = Incidents { crash, ..Incidents::default() };
            let provenance = Provenance { role, habits: habits(source, role), incidents };
            self.cache.keep(key, bytes, &source.root, Kept::Build, provenance);
        };
        let compiled = compile()?;
        match &compiled {
            Compiled::Done(bytes) => keep(key, bytes, false),
            Compiled::Refused(errors) => {
                keep(
                    refusal,
                    &serde_json::to_vec(errors).expect("it is plain data"),
                    !diagnostic::any_placed(errors),
                );
            }
            Compiled::OverLimit => {}
        }
        Ok(compiled)
    }

    fn run(&self, source: &Source, flags: &[&str], crates: &[&str], role: Role) -> Result<Compiled<Vec<u8>>> {
        let (folder, libraries) = (Scratch::new(self.scratch.path())?, self.library_folder());
        files::write_all(folder.path(), &source.files)?;
        // rustc reads `-x` as an option and `@x` as a file of options.
        let root = format!("{}{}", if source.root.starts_with(['-', '@']) { "./" } else { "" }, source.root);
        let mut arguments: Vec<OsString> = vec!["-L".into(), libraries.clone().into()];
        arguments.extend(crates.iter().map(|name| format!("--extern={name}").into()));
        arguments.extend([flags, &["-o", "tme.out", &root]].concat().into_iter().map(OsString::from));
        let compiled =
            self.rustc.run(folder.path(), &arguments, (role == Role::Sandboxed).then_some(&libraries))?;
        compiled.and_then(|()| files::read(&folder.path().join("tme.out")).map(Compiled::Done))
    }
}

/// The course's own code is taken to be plain functions.
fn habits(source: &Source, role: Role) -> Habits {
    if role == Role::Course { Habits::default() } else { source.habits() }
}

fn runtime() -> Source {
    let files = RUNTIME.iter().map(|(path, text)| (path.to_string(), text.as_bytes().to_vec()));
    Source::new(RUNTIME[0].0, files.collect())
}
