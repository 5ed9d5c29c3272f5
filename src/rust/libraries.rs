//! Our own crates, each built once for a sheet, and the builds that use them.

use std::time::Duration;

use super::api::{Form, TraitApi};
use super::compiler::{Compiler, RUNTIME, WITNESS, crate_of, toolchain_key};
use super::generics;
use super::linker::Linker;
use super::recipe::{Product, Recipe, SHARED, SUBMISSION};
use super::rustc::Compiled;
use super::source::Source;
use crate::error::Result;
use crate::run::{Ending, Program, Role};

/// `tme_heap`. It is a crate apart, so that a submission may bring an allocator of its own.
const HEAP: &str =
    "#[global_allocator] static HEAP: tme_runtime::system::Metered = tme_runtime::system::Metered;";

/// The program with which the linker is tried, and how long it may take to end.
const EMPTY_PROGRAM: &str = "extern crate tme_heap; fn main() {}";
const TIME_TO_START: Duration = Duration::from_secs(10);

impl Compiler {
    /// Compiles `source` to an executable, and makes it ready to run.
    pub fn program(&self, source: &Source, recipe: &Recipe, role: Role) -> Result<Compiled<Program>> {
        let compiled = self.compile(source, recipe, role)?;
        compiled.and_then(|bytes| self.install(&bytes, source, recipe, role))
    }

    /// The same for a submission's tests or its own program, whose root names `tme_witness`.
    pub fn witnessed(&self, source: &Source, recipe: &Recipe, role: Role) -> Result<Compiled<Program>> {
        let recipe = recipe.clone().using(&["tme_witness"]);
        let compiled = self.compile_with(source, &recipe, role, || self.require_witness())?;
        compiled.and_then(|bytes| self.install(&bytes, source, &recipe, role))
    }

    /// The one file that rustc makes of `source`, which may use the runtime and the sheet's API.
    pub fn compile(&self, source: &Source, recipe: &Recipe, role: Role) -> Result<Compiled<Vec<u8>>> {
        let recipe = recipe.clone().using(&self.library_names());
        self.compile_with(source, &recipe, role, || self.require_runtime())
    }

    /// The same for a crate with its glue, which also names `tme_generics`.
    pub(super) fn compile_glued(
        &self,
        source: &Source,
        recipe: &Recipe,
        role: Role,
    ) -> Result<Compiled<Vec<u8>>> {
        let recipe = recipe.clone().using(&self.library_names());
        self.compile_with(source, &recipe, role, || self.require_libraries())
    }

    /// Whether a program can be a [`Product::SmallProgram`] here. The first call builds all that those need.
    pub fn has_small_programs(&self) -> bool {
        // The teacher's crates are not in the shared library.
        if self.setting.has_crates() {
            return false;
        }
        *self.libraries.has_small_programs.get_or_init(|| self.try_small_program().unwrap_or(false))
    }

    fn try_small_program(&self) -> Result<bool> {
        let Some(linker) = Linker::find(&self.rustc, self.library_folder().join(SHARED)) else {
            return Ok(false);
        };
        self.build_shared_library()?;
        self.libraries.linker.get_or_init(|| linker);

        let source = Source::single("main.rs", EMPTY_PROGRAM);
        let recipe = Recipe::new(Product::SmallProgram, SUBMISSION);
        let program = self.program(&source, &recipe, Role::Course)?.in_course("an empty program")?;
        let (ending, _prints) = program.run(&[], self.scratch.path(), TIME_TO_START)?;
        Ok(ending == Ending::Success)
    }

    /// Those that a student's own code may name. In ordinary Rust, only the glue names any.
    pub(super) fn libraries_of_students(&self) -> Vec<&str> {
        match self.api.form {
            Form::Trait(_) => self.library_names(),
            Form::Plain(_) => Vec::new(),
        }
    }

    /// The crates that `require_libraries` builds.
    fn library_names(&self) -> Vec<&str> {
        let mut names = vec!["tme_runtime", "tme_heap", "tme_generics"];
        if let Form::Trait(api) = &self.api.form {
            names.push(&api.sheet);
        }
        names
    }

    pub(super) fn require_libraries(&self) -> Result<()> {
        self.require_runtime()?;
        self.libraries.generics.get_or_init(|| self.build_generics()).clone()
    }

    fn require_runtime(&self) -> Result<()> {
        self.libraries.runtime.get_or_init(|| self.build_runtime()).clone()
    }

    fn require_witness(&self) -> Result<()> {
        let build = || {
            let recipe = optimised_library("tme_witness");
            self.build_library(toolchain_key(&self.rustc), &crate_of(WITNESS), &recipe)
        };
        self.libraries.witness.get_or_init(build).clone()
    }

    fn build_runtime(&self) -> Result<()> {
        // What does not depend on the sheet is stored under this key, so that all sheets share it.
        let toolchain = toolchain_key(&self.rustc);
        self.build_library(toolchain, &crate_of(RUNTIME), &optimised_library("tme_runtime"))?;

        let heap = Source::single("heap.rs", HEAP);
        self.build_library(toolchain, &heap, &optimised_library("tme_heap").using(&["tme_runtime"]))?;

        if let Form::Trait(api) = &self.api.form {
            let source = Source::single(&api.path, api.library.as_str());
            self.build_library(self.key, &source, &optimised_library(&api.sheet).using(&["tme_runtime"]))?;
        }
        Ok(())
    }

    fn build_generics(&self) -> Result<()> {
        if let Form::Trait(api) = &self.api.form
            && self.build_generics_of(api).is_ok()
        {
            return Ok(());
        }
        // `tme_generics` only saves time. Where there is no API that fits it, an empty crate stands in.
        let empty = Source::single("generics.rs", "");
        self.build_library(toolchain_key(&self.rustc), &empty, &Recipe::new(Product::Library, "tme_generics"))
    }

    fn build_generics_of(&self, api: &TraitApi) -> Result<()> {
        let source = Source::single("generics.rs", generics::library(api));
        let recipe = Recipe::new(Product::Library, "tme_generics").using(&["tme_runtime", &api.sheet]);
        self.build_library(self.key, &source, &recipe)
    }

    /// It has no code of its own: rustc puts in it all the crates that it names, and `std`.
    fn build_shared_library(&self) -> Result<()> {
        self.require_libraries()?;
        let names = self.library_names();
        let text: String = names.iter().map(|name| format!("extern crate {name};")).collect();
        let recipe = Recipe::new(Product::SharedLibrary, "tme_shared").using(&names);
        self.build_library(self.key, &Source::single("shared.rs", text), &recipe)
    }
}

fn optimised_library(name: &str) -> Recipe {
    Recipe { is_optimised: true, ..Recipe::new(Product::Library, name) }
}
