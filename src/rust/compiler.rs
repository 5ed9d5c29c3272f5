//! Compiles crates against the runtime and the sheet's API, through the cache. Cargo builds the teacher's
//! dependencies, and never sees a submission.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::api::{Api, Form, TraitApi};
use super::diagnostic::{self, Diagnostic};
use super::package::Package;
use super::recipe::{self, Product, Recipe, SUBMISSION};
use super::rustc::{CPU_SECONDS_OF_A_PACKAGE, Compilation, Compiled, Rustc};
use super::setting::Setting;
use super::source::Source;
use super::{cargo, generics};
use crate::cache::policy::{Habits, Incidents, Kept, Provenance};
use crate::cache::{Cache, Key};
use crate::error::Result;
use crate::files::{self, Files, Scratch};
use crate::run::{Program, Role};

/// Pairs each path under `src/` with the text of its file.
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

/// The sources of `tme_witness`, its root first.
const WITNESS: &[(&str, &str)] = &sources!("runtime/witness.rs" "runtime/events.rs");

/// The folders, in a compiler's own, of its libraries and of the teacher's crates.
const LIBRARIES: &str = "lib";
const CRATES: &str = "lib/crates";

/// The file that rustc is told to write.
const OUTPUT: &str = "tme.out";

pub struct Compiler {
    pub cache: Cache,
    /// All that a program depends on, apart from its own source and its recipe.
    pub key: Key,
    pub api: Api,
    pub rustc: Rustc,
    pub scratch: Scratch,
    /// They are built when they are first needed: a run that finds all in the cache does without them.
    libraries: OnceLock<Result<()>>,
    witness: OnceLock<Result<()>>,
    pub(super) setting: Setting,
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
        Ok(Compiler {
            cache,
            key,
            api,
            rustc,
            scratch,
            libraries: OnceLock::new(),
            witness: OnceLock::new(),
            setting,
        })
    }

    /// Compiles `source` to an executable, and makes it ready to run.
    pub fn program(&self, source: &Source, recipe: &Recipe, role: Role) -> Result<Compiled<Program>> {
        let compiled = self.compile(source, recipe, role)?;
        compiled.and_then(|bytes| self.install(&bytes, source, recipe, role))
    }

    /// The same for a submission's tests or its own program, whose root names `tme_witness`.
    pub fn witnessed(&self, source: &Source, recipe: &Recipe, role: Role) -> Result<Compiled<Program>> {
        let recipe = recipe.clone().using(&["tme_witness"]);
        let compiled = self.compile_with(source, &recipe, role, || {
            let build = || {
                self.build_library(
                    toolchain_key(&self.rustc),
                    &crate_of(WITNESS),
                    &optimised_library("tme_witness"),
                )
            };
            self.witness.get_or_init(build).clone()
        })?;
        compiled.and_then(|bytes| self.install(&bytes, source, &recipe, role))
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
        let program = Program::install(folder, bytes, role, habits(source, role), &self.cache, key)?;
        Ok(Compiled::Done(program))
    }

    /// The one file that rustc makes of `source`, which may use the runtime and the sheet's API.
    pub fn compile(&self, source: &Source, recipe: &Recipe, role: Role) -> Result<Compiled<Vec<u8>>> {
        let recipe = recipe.clone().using(&self.library_names());
        self.compile_with(source, &recipe, role, || self.require_libraries())
    }

    pub(super) fn require_libraries(&self) -> Result<()> {
        self.libraries.get_or_init(|| self.build_libraries()).clone()
    }

    /// Those that a student's own code may name. In ordinary Rust, only the glue names any.
    pub(super) fn libraries_of_students(&self) -> Vec<&str> {
        match self.api.form {
            Form::Trait(_) => self.library_names(),
            Form::Plain(_) => Vec::new(),
        }
    }

    /// `build_libraries` is called only if rustc has to run.
    fn compile_with(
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

    /// The crates that `build_libraries` puts in that folder.
    fn library_names(&self) -> Vec<&str> {
        let mut names = vec!["tme_runtime", "tme_heap", "tme_generics"];
        if let Form::Trait(api) = &self.api.form {
            names.push(&api.sheet);
        }
        names
    }

    fn build_libraries(&self) -> Result<()> {
        // What does not depend on the sheet is stored under this key, so that all sheets share it.
        let toolchain = toolchain_key(&self.rustc);
        self.build_library(toolchain, &crate_of(RUNTIME), &optimised_library("tme_runtime"))?;

        let heap = Source::single("heap.rs", HEAP);
        self.build_library(toolchain, &heap, &optimised_library("tme_heap").using(&["tme_runtime"]))?;

        if let Form::Trait(api) = &self.api.form {
            let source = Source::single(&api.path, api.library.as_str());
            self.build_library(self.key, &source, &optimised_library(&api.sheet).using(&["tme_runtime"]))?;
            if self.build_generics(api).is_ok() {
                return Ok(());
            }
        }
        // `tme_generics` only saves time. Where there is no API that fits it, an empty crate stands in.
        let empty = Source::single("generics.rs", "");
        self.build_library(toolchain, &empty, &Recipe::new(Product::Library, "tme_generics"))
    }

    fn build_generics(&self, api: &TraitApi) -> Result<()> {
        let source = Source::single("generics.rs", generics::library(api));
        let recipe = Recipe::new(Product::Library, "tme_generics").using(&["tme_runtime", &api.sheet]);
        self.build_library(self.key, &source, &recipe)
    }

    /// Puts a crate in the folder of libraries. `base` covers all that it depends on.
    fn build_library(&self, base: Key, source: &Source, recipe: &Recipe) -> Result<()> {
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
        let name = recipe::library_file(&recipe.crate_name);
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
        arguments.extend(["-o".into(), OUTPUT.into()]);
        arguments.push(as_argument(&source.root).into());

        let sandbox = if role == Role::Sandboxed { Some(libraries.as_path()) } else { None };
        let compiled = self.rustc.run(&Compilation {
            folder: folder.path(),
            arguments: &arguments,
            variables: &variables,
            sandbox,
        })?;
        compiled.and_then(|()| files::read(&folder.path().join(OUTPUT)).map(Compiled::Done))
    }
}

/// Covers rustc, the runtime, and the files in which rustc's arguments are written.
fn toolchain_key(rustc: &Rustc) -> Key {
    let key = Key::default()
        .and(&rustc.version)
        .and(include_str!("compiler.rs"))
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

fn optimised_library(name: &str) -> Recipe {
    Recipe { is_optimised: true, ..Recipe::new(Product::Library, name) }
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
fn crate_of(sources: &[(&str, &str)]) -> Source {
    let mut files = Files::new();
    for (path, text) in sources {
        files.insert(path.to_string(), text.as_bytes().to_vec());
    }
    let (root, _) = sources[0];
    Source::new(root, files)
}
