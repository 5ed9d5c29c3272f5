//! Turns source files into a program that answers calls: one `rustc` run against the sheet's API.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{env, fs};

use tempfile::TempDir;

use super::cache::{Cache, Key, scratch_in};
use super::memo::Memo;
use super::rustc::{Compiled, Rustc};
use super::sandbox;
use super::source::Source;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::sheet::course::Material;

macro_rules! sources {
    ($($path:literal)*) => { [$(($path, include_str!(concat!("../", $path)))),*] };
}

/// The sources of `tme_runtime`, its root first.
const RUNTIME: &[(&str, &str)] = &sources!(
    "runtime/root.rs" "runtime/mod.rs" "runtime/api.rs" "runtime/data.rs" "runtime/grammar.rs"
    "runtime/kernel.rs"
    "runtime/list.rs" "runtime/prints.rs" "runtime/rng.rs" "runtime/serve.rs" "runtime/teacher.rs"
    "runtime/wire.rs" "term/mod.rs" "term/parse.rs" "term/print.rs"
);

/// The root of the reference and its helpers.
pub const TEACHER: &str = "tme-teacher.rs";
const LIBRARY: &[&str] = &["--crate-type=rlib", "-Copt-level=2"];
const PROGRAM: &[&str] = &["--crate-name=submission", "-Ccodegen-units=1", "-Cstrip=symbols"];
const CHECK: &[&str] = &["--crate-name=submission", "--crate-type=lib", "--emit=metadata"];

/// An executable, removed when dropped.
pub struct Program {
    folder: TempDir,
    pub has_statics: bool,
    pub is_teacher: bool,
    /// `None` when a reply can depend on more than its call.
    pub(super) memo: Option<Memo>,
    pub sandboxed: bool,
}

impl Program {
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn path(&self) -> PathBuf {
        self.folder().join(format!("program{}", env::consts::EXE_SUFFIX))
    }
}

/// Why a source gives no program.
#[derive(Debug)]
pub enum Refusal {
    /// What rustc said.
    Errors(String),
    /// It compiles, but has no `Solution` that implements the trait.
    NoSolution,
    OverLimit,
}

pub type Built<T> = Result<Result<T, Refusal>>;

pub struct Compiler {
    pub cache: Cache,
    /// All that a program depends on, apart from its own source.
    pub key: Key,
    rustc: Rustc,
    sheet: String,
    api: Source,
    scratch: TempDir,
    libraries: OnceLock<Result<PathBuf>>,
}

impl Compiler {
    pub fn new(material: &Material, cache: Cache) -> Result<Compiler> {
        let rustc = Rustc::find()?;
        let path = material.public("api.rs");
        let api = Source::single(&path, material.document(&path)?.text);
        let key = api.key(runtime().key(Compiler::toolchain(&rustc)));
        let (sheet, scratch) = (material.name.clone(), cache.scratch()?);
        Ok(Compiler { cache, key, rustc, sheet, api, scratch, libraries: OnceLock::new() })
    }

    /// The flags are written in these two files.
    fn toolchain(rustc: &Rustc) -> Key {
        Key::default().and(&rustc.version).and(include_str!("compiler.rs")).and(include_str!("rustc.rs"))
    }

    /// Fails if the sandbox would let a submission read one of `private`, or the cache.
    pub fn check_hidden(&self, private: &[&Path]) -> Result<()> {
        let open = sandbox::SYSTEM.iter().map(Path::new).chain(self.rustc.tools.iter().map(PathBuf::as_path));
        for open in open.filter_map(|open| open.canonicalize().ok()) {
            let mut paths = private
                .iter()
                .copied()
                .chain([self.scratch.path()])
                .filter_map(|path| path.canonicalize().ok());
            if let Some(path) = paths.find(|path| path.starts_with(&open)) {
                return Err(Error::new(format!(
                    "the sandbox cannot hide {}, since programs need {}: move it",
                    path.display(),
                    open.display()
                )));
            }
        }
        Ok(())
    }

    /// The sheet's name, and the text of its API.
    #[cfg(feature = "instructor")]
    pub fn api(&self) -> (&str, &str) {
        (&self.sheet, str::from_utf8(&self.api.files[&self.api.root]).expect("it was decoded"))
    }

    /// Builds a submission, unoptimised like a student's own build.
    pub fn submission(&self, source: &Source, sandboxed: bool) -> Built<Program> {
        let main = format!(
            "fn main() {{ let __tme = ::{}::calls::Functions::of::<crate::Solution>(); __tme.serve() }}",
            self.sheet
        );
        Ok(match self.program(&source.with_main(&main), sandboxed)? {
            // Errors are shown from the student's own text, without the glue.
            Err(Refusal::Errors(errors)) => Err(match self.check(source, &[], sandboxed)? {
                Err(refusal) => refusal,
                Ok(()) if errors.contains("let __tme") => Refusal::NoSolution,
                Ok(()) if errors.contains("error: link") => Refusal::Errors(
                    "error: linking failed: an `extern` block names something undefined\n".into(),
                ),
                Ok(()) => Refusal::Errors(errors),
            }),
            other => other,
        })
    }

    /// Type-checks `source` as a library.
    pub fn check(&self, source: &Source, flags: &[&str], sandboxed: bool) -> Built<()> {
        Ok(self.artefact(source, &[CHECK, flags].concat(), sandboxed)?.map(drop))
    }

    /// Builds a crate that has its own `main`.
    pub fn program(&self, source: &Source, sandboxed: bool) -> Built<Program> {
        let install = |bytes: Vec<u8>| {
            let program = Program {
                folder: scratch_in(self.scratch.path())?,
                has_statics: source.has_statics(),
                is_teacher: source.root == TEACHER,
                memo: (source.root == TEACHER || !(source.has_effects() || source.reads_outside()))
                    .then(|| Memo::open(&self.cache, source.key(self.key.and([sandboxed.into()])))),
                sandboxed,
            };
            let mut options = fs::File::options();
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o700);
            let file = options.write(true).create_new(true).open(program.path());
            file.and_then(|mut file| file.write_all(&bytes)).map_err(Error::io("write", &program.path()))?;
            Ok(Ok(program))
        };
        self.artefact(source, PROGRAM, sandboxed)?.map_or_else(|refusal| Ok(Err(refusal)), install)
    }

    fn artefact(&self, source: &Source, flags: &[&str], sandboxed: bool) -> Built<Vec<u8>> {
        self.compile(self.key, source, flags, sandboxed, || {
            let folder = self.libraries.get_or_init(|| self.build_libraries()).clone()?;
            Ok(link(&folder, &["tme_runtime", &self.sheet]))
        })
    }

    fn library_folder(&self) -> PathBuf {
        self.scratch.path().join("lib")
    }

    fn build_libraries(&self) -> Result<PathBuf> {
        let folder = self.library_folder();
        let library = |name: &str, base: Key, source: &Source, uses: &[&str]| {
            let crate_name = format!("--crate-name={name}");
            let built = self.compile(base, source, &[LIBRARY, &[&crate_name]].concat(), false, || {
                Ok(link(&folder, uses))
            })?;
            let bytes = built.map_err(|refusal| refusal.in_course(&source.root))?;
            files::write_all(&folder, &Files::from([(format!("lib{name}.rlib"), bytes)]))
        };
        library("tme_runtime", Compiler::toolchain(&self.rustc), &runtime(), &[])?;
        library(&self.sheet, self.key, &self.api, &["tme_runtime"])?;
        Ok(folder)
    }

    /// The one file that rustc writes. `libraries` is called only on a cache miss.
    fn compile(
        &self,
        base: Key,
        source: &Source,
        flags: &[&str],
        sandboxed: bool,
        libraries: impl FnOnce() -> Result<Vec<OsString>>,
    ) -> Built<Vec<u8>> {
        let key = source.key(base.and(flags.join(" ")).and([sandboxed.into()]));
        let read = |mut entry: Vec<u8>| match entry.pop() {
            Some(1) => Ok(Ok(entry)),
            _ => Ok(Err(Refusal::Errors(String::from_utf8_lossy(&entry).into_owned()))),
        };
        if let Some(entry) = self.cache.get(key) {
            return read(entry);
        }
        let mut arguments = libraries()?;
        let folder = scratch_in(self.scratch.path())?;
        files::write_all(folder.path(), &source.files)?;
        // rustc reads `-x` as an option and `@x` as a file of options.
        let root = if source.root.starts_with(['-', '@']) {
            format!("./{}", source.root)
        } else {
            source.root.clone()
        };
        arguments.extend([flags, &["-o", "tme.out", &root]].concat().into_iter().map(OsString::from));
        let (mut entry, done) = match self.rustc.run(
            folder.path(),
            &arguments,
            sandboxed.then(|| self.library_folder()).as_deref(),
        )? {
            Compiled::Done => (files::read(&folder.path().join("tme.out"))?, 1),
            Compiled::Refused(errors) => {
                (errors.replace(&*folder.path().to_string_lossy(), ".").into_bytes(), 0)
            }
            Compiled::OverLimit => return Ok(Err(Refusal::OverLimit)),
        };
        entry.push(done);
        if sandboxed || flags.starts_with(LIBRARY) || source.root == TEACHER || !source.reads_outside() {
            self.cache.put(key, &entry);
        }
        read(entry)
    }
}

impl Refusal {
    /// In the course's own code, this is the author's fault.
    pub fn in_course(self, what: &str) -> Error {
        match self {
            Refusal::Errors(errors) => Error::new(format!("{what} does not compile:\n{errors}")),
            Refusal::NoSolution => {
                Error::new(format!("{what} has no `Solution` that implements the sheet's trait"))
            }
            Refusal::OverLimit => Error::new(format!("rustc ran out of time or memory on {what}")),
        }
    }
}

fn runtime() -> Source {
    let files = RUNTIME.iter().map(|(path, text)| (path.to_string(), text.as_bytes().to_vec()));
    Source { root: RUNTIME[0].0.to_owned(), files: files.collect() }
}

fn link(folder: &Path, crates: &[&str]) -> Vec<OsString> {
    let externs = crates.iter().map(|name| format!("--extern={name}").into());
    ["-L".into(), folder.into()].into_iter().chain(externs).collect()
}
