//! Compiles crates against the runtime and the sheet's API, through the cache. Cargo builds the teacher's
//! dependencies, and never sees a submission.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::api::{Api, Form};
use super::diagnostic::{self, Diagnostic};
use super::linker::Linker;
use super::package::Package;
use super::recipe::{self, Product, Recipe, SUBMISSION};
use super::rustc::{CPU_SECONDS_OF_A_PACKAGE, Compilation, Compiled, Rustc};
use super::setting::Setting;
use super::source::Source;
use super::{cargo, generics};
use crate::cache::policy::{Habits, Incidents, Kept, Provenance};
use crate::cache::{Cache, Key};
use crate::error::{Error, Result};
use crate::files::{self, Files, Scratch};
use crate::run::{Program, Role};

/// Pairs each path under `src/` with the text of its file.
macro_rules! sources {
    ($($path:literal)*) => { [$(($path, include_str!(concat!("../", $path)))),*] };
}

/// The sources of `tme_runtime`, its root first.
pub(super) const RUNTIME: &[(&str, &str)] = &sources!(
    "runtime/root.rs" "runtime/mod.rs" "runtime/data.rs" "runtime/fuel.rs" "runtime/std_data.rs" "runtime/grammar.rs"
    "runtime/heap.rs" "runtime/helpers.rs" "runtime/list.rs" "runtime/prints.rs" "runtime/request.rs" "runtime/rng.rs"
    "runtime/serve.rs" "runtime/system.rs" "runtime/wire.rs" "term/mod.rs" "term/parse.rs" "term/print.rs"
);

/// The sources of `tme_witness`, its root first.
pub(super) const WITNESS: &[(&str, &str)] =
    &sources!("runtime/witness.rs" "runtime/events.rs" "runtime/heap.rs");

/// The folders, in a compiler's own, of its libraries and of the teacher's crates.
const LIBRARIES: &str = "lib";
const CRATES: &str = "lib/crates";

/// The files that rustc is told to write: its product, or else the object file of a small program.
const OUTPUT: &str = "tme.out";
const OBJECT: &str = "tme.o";

pub struct Compiler {
    pub cache: Cache,
    /// All that a program depends on, apart from its own source and its recipe.
    pub key: Key,
    pub api: Api,
    pub rustc: Rustc,
    pub scratch: Scratch,
    pub(super) libraries: Libraries,
    pub(super) setting: Setting,
}

/// Each is built, or taken from the cache, when it is first needed.
#[derive(Default)]
pub(super) struct Libraries {
    /// The runtime, its heap and the sheet's API.
    pub runtime: OnceLock<Result<()>>,
    pub generics: OnceLock<Result<()>>,
    /// It is there once the shared library is built.
    pub linker: OnceLock<Linker>,
    /// Whether a program that this linker makes can start.
    pub has_small_programs: OnceLock<bool>,
    pub witness: OnceLock<Result<()>>,
}

impl Compiler {
    /// `given` are the teacher's files of `package`.
    pub fn new(api: Api, package: &Package, given: &Files, cache: Cache) -> Result<Compiler> {
        let mut rustc = Rustc::find()?;
        if !package.is_one_file() {
            rustc.cpu_seconds = CPU_SECONDS_OF_A_PACKAGE;
        }
        let scratch = cache.scratch()?;
        let crates = cargo::crates(package, given, &rustc, &cache)?;
        let setting = Setting::new(package.clone(), crates, &scratch.path().join(CRATES))?;
        let mut key = setting.key(toolchain_key(&rustc));
        if let Form::Trait(api) = &api.form {
            key = key.and(&api.sheet).and(&api.path).and(&api.library).and(generics::library(api));
        }
        Ok(Compiler { cache, key, api, rustc, scratch, libraries: Libraries::default(), setting })
    }

    /// The one file that rustc makes of `source`, which may use the teacher's crates and no others.
    pub fn compile_alone(&self, source: &Source, recipe: &Recipe, role: Role) -> Result<Compiled<Vec<u8>>> {
        self.compile_with(source, recipe, role, || Ok(()))
    }

    /// Makes the executable that was built from `source` by `recipe` ready to run.
    pub fn install(
        &self,
        bytes: &[u8],
        source: &Source,
        recipe: &Recipe,
        role: Role,
    ) -> Result<Compiled<Program>> {
        let folder = Scratch::new(self.scratch.path())?;
        let key = build_key(self.key, source, recipe, role);
        let mut program = Program::install(folder, bytes, role, habits(source, role), &self.cache, key)?;
        if let Some(linker) = self.linker_of(recipe) {
            program.libraries.push(linker.library.clone());
        }
        Ok(Compiled::Done(program))
    }

    /// `build_libraries` is called only if rustc has to run.
    pub(super) fn compile_with(
        &self,
        source: &Source,
        recipe: &Recipe,
        role: Role,
        build_libraries: impl FnOnce() -> Result<()>,
    ) -> Result<Compiled<Vec<u8>>> {
        let recipe = self.setting.fitted(recipe);
        let key = build_key(self.key, source, &recipe, role);
        if let Some(compiled) = self.recall(key) {
            return Ok(compiled);
        }
        build_libraries()?;
        let mut compiled = self.run(source, &recipe, Some(&self.setting), role)?;
        if let Compiled::Refused(errors) = &compiled
            && !diagnostic::any_placed(errors)
        {
            // The linker or the disk failed. That is the source's doing only if they work without it, and fail again.
            self.check_linker(role)?;
            compiled = self.run(source, &recipe, Some(&self.setting), role)?;
        }
        self.keep(key, &compiled, source, role);
        Ok(compiled)
    }

    fn check_linker(&self, role: Role) -> Result<()> {
        let empty = Source::single("main.rs", "fn main() {}");
        let compiled = self.run(&empty, &Recipe::new(Product::Program, SUBMISSION), None, role)?;
        compiled.in_course("for a reason outside the code that is graded, an empty program")?;
        Ok(())
    }

    pub(super) fn library_folder(&self) -> PathBuf {
        self.scratch.path().join(LIBRARIES)
    }

    /// Puts a crate in the folder of libraries. `base` covers all that it depends on.
    pub(super) fn build_library(&self, base: Key, source: &Source, recipe: &Recipe) -> Result<()> {
        let key = build_key(base, source, recipe, Role::Course);
        let compiled = match self.recall(key) {
            Some(compiled) => compiled,
            None => {
                let compiled = self.run(source, recipe, None, Role::Course)?;
                self.keep(key, &compiled, source, Role::Course);
                compiled
            }
        };
        let bytes = compiled.in_course(&source.root)?;
        let name = match recipe.product {
            Product::SharedLibrary => recipe::SHARED.to_owned(),
            _ => recipe::library_file(&recipe.crate_name),
        };
        files::write_all(&self.library_folder(), &Files::from([(name, bytes)]))
    }

    /// What came of this build, if the cache has it.
    fn recall(&self, key: Key) -> Option<Compiled<Vec<u8>>> {
        if let Some(bytes) = self.cache.get(key) {
            return Some(Compiled::Done(bytes));
        }
        let json = self.cache.get(errors_key(key))?;
        let errors: Vec<Diagnostic> = serde_json::from_slice(&json).ok()?;
        Some(Compiled::Refused(errors))
    }

    /// Offers the cache what came of a build.
    fn keep(&self, key: Key, compiled: &Compiled<Vec<u8>>, source: &Source, role: Role) {
        let mut provenance =
            Provenance { role, habits: habits(source, role), incidents: Incidents::default() };
        match compiled {
            Compiled::Done(bytes) => self.cache.keep(key, bytes, &source.root, Kept::Build, provenance),
            Compiled::Refused(errors) => {
                provenance.incidents.crash = !diagnostic::any_placed(errors);
                let json = serde_json::to_vec(errors).expect("it is plain data");
                self.cache.keep(errors_key(key), &json, &source.root, Kept::Build, provenance);
            }
            Compiled::OverLimit => {}
        }
    }

    /// Writes `source` in a new folder, and runs rustc there. Our own libraries have no `setting`.
    fn run(
        &self,
        source: &Source,
        recipe: &Recipe,
        setting: Option<&Setting>,
        role: Role,
    ) -> Result<Compiled<Vec<u8>>> {
        let folder = Scratch::new(self.scratch.path())?;
        files::write_all(folder.path(), &source.files)?;

        let libraries = self.library_folder();
        let mut arguments: Vec<OsString> = recipe.arguments().into_iter().map(OsString::from).collect();
        arguments.extend(["-L".into(), libraries.clone().into()]);
        let mut variables = BTreeMap::new();
        if let Some(setting) = setting {
            arguments.extend(setting.arguments(recipe.product));
            variables = setting.variables(&recipe.crate_name);
        }
        let linker = self.linker_of(recipe);
        let output = if linker.is_some() { OBJECT } else { OUTPUT };
        arguments.extend(["-o".into(), output.into()]);
        arguments.push(as_argument(&source.root).into());

        let sandbox = if role == Role::Sandboxed { Some(libraries.as_path()) } else { None };
        let compiled = self.rustc.run(&Compilation {
            folder: folder.path(),
            arguments: &arguments,
            variables: &variables,
            sandbox,
        })?;
        if let (Compiled::Done(()), Some(linker)) = (&compiled, linker) {
            let is_linked = linker.link(&self.rustc, folder.path(), sandbox, OBJECT, OUTPUT)?;
            if !is_linked {
                return self.run_with_usual_link(source, recipe, setting, role);
            }
        }
        compiled.and_then(|()| files::read(&folder.path().join(OUTPUT)).map(Compiled::Done))
    }

    /// For a small program that did not link. rustc may know better, as when the code needs a static library.
    fn run_with_usual_link(
        &self,
        source: &Source,
        recipe: &Recipe,
        setting: Option<&Setting>,
        role: Role,
    ) -> Result<Compiled<Vec<u8>>> {
        if role == Role::Course {
            // This program only tries the linker. If rustc mended it, every submission would be built twice.
            return Err(Error::new("the linker cannot link an empty program"));
        }
        let whole = Recipe { product: Product::Program, ..recipe.clone() };
        self.run(source, &whole, setting, role)
    }

    /// The linker that finishes what rustc makes of `recipe`, unless rustc does it all.
    fn linker_of(&self, recipe: &Recipe) -> Option<&Linker> {
        match recipe.product {
            Product::SmallProgram => self.libraries.linker.get(),
            _ => None,
        }
    }
}

/// Covers rustc, the runtime, and the files in which rustc's arguments are written.
pub(super) fn toolchain_key(rustc: &Rustc) -> Key {
    let key = Key::default()
        .and(&rustc.version)
        .and(include_str!("compiler.rs"))
        .and(include_str!("libraries.rs"))
        .and(include_str!("linker.rs"))
        .and(include_str!("recipe.rs"))
        .and(include_str!("rustc.rs"))
        .and(include_str!("setting.rs"));
    crate_of(WITNESS).key(crate_of(RUNTIME).key(key))
}

/// Covers all that decides a build, given a `base` that covers the toolchain and the libraries.
fn build_key(base: Key, source: &Source, recipe: &Recipe, role: Role) -> Key {
    let arguments = recipe.arguments().join(" ");
    source.key(base.and(arguments).and([role as u8]))
}

/// What the errors of a build are stored under.
fn errors_key(build: Key) -> Key {
    build.and("errors")
}

/// rustc would read a path `-x` as an option, and `@x` as a file of options.
fn as_argument(path: &str) -> String {
    if path.starts_with(['-', '@']) { format!("./{path}") } else { path.to_owned() }
}

/// The course's own code is taken to be plain functions.
fn habits(source: &Source, role: Role) -> Habits {
    if role == Role::Course { Habits::default() } else { source.habits() }
}

/// The first of `sources` is the root.
pub(super) fn crate_of(sources: &[(&str, &str)]) -> Source {
    let mut files = Files::new();
    for (path, text) in sources {
        files.insert(path.to_string(), text.as_bytes().to_vec());
    }
    let (root, _) = sources[0];
    Source::new(root, files)
}
