//! Builds the crates of a submission's package, each when it is first needed.

use std::collections::HashMap;
use std::rc::Rc;

use super::lints::Linter;
use super::splice::Splice;
use super::teacher::{Layer, TeacherCopy, is_test_code};
use super::test_files::TestFile;
use super::test_program::{TestProgram, TestSource, last_name};
use crate::cache::Key;
use crate::cache::policy::{Incidents, Provenance};
use crate::error::Result;
use crate::files::{self, Files};
use crate::run::{Program, Role};
use crate::rust::package::{PACKAGE_FOLDER, Target, TargetKind};
use crate::rust::recipe::{Edition, ExternCrate, OVERFLOW_LINT, Product, Recipe, library_file};
use crate::rust::rustc::Compiled;
use crate::rust::{Compiler, Source, tokens};
use crate::sheet::{Budget, TestCopy};

/// These go at the end of the root of each crate that runs. A crate with an allocator of its own keeps it.
const WITNESS: &str = "\nextern crate tme_witness;";
const METERED_HEAP: &str =
    " #[global_allocator] static __TME_HEAP: tme_witness::Metered = tme_witness::Metered;";

pub struct BuiltPackage<'a> {
    compiler: &'a Compiler,
    teacher: &'a TeacherCopy,
    role: Role,
    budget: Budget,
    /// The student's files among the teacher's public ones, after any repair.
    pub source: Source,
    /// The same before the repairs, if there were any.
    pub unrepaired: Option<Source>,
    edition: Edition,
    /// The last names of the sheet's tests.
    known_tests: Vec<&'a str>,
    /// By the key of the source of each.
    libraries: HashMap<Key, Compiled<Vec<u8>>>,
    /// By the root of their crate.
    tests: HashMap<(String, TestCopy), Rc<TestProgram>>,
    /// The package's own program, once it has been asked for.
    program: Option<Rc<Compiled<Program>>>,
}

impl<'a> BuiltPackage<'a> {
    /// `source` is what [`TeacherCopy::around`] gives.
    pub fn new(
        compiler: &'a Compiler,
        teacher: &'a TeacherCopy,
        source: Source,
        role: Role,
        budget: Budget,
    ) -> Self {
        BuiltPackage {
            compiler,
            teacher,
            role,
            budget,
            source,
            unrepaired: None,
            edition: Edition::Rust2024,
            known_tests: Vec::new(),
            libraries: HashMap::new(),
            tests: HashMap::new(),
            program: None,
        }
    }

    /// Tells it the names of the sheet's tests, so that it can take one alone out of a macro's call.
    pub fn expect_tests(&mut self, names: impl Iterator<Item = &'a str>) {
        self.known_tests = names.map(last_name).collect();
    }

    /// Whether the crate with the student's code compiles as it is. It also settles the edition of a lone file.
    pub fn compiles(&mut self) -> Result<bool> {
        // No repair reaches a library that the student has added, so each case reports what rustc says of it.
        if self.teacher.package.added_library(&self.source).is_some() {
            return Ok(true);
        }
        let mut editions = vec![Edition::Rust2024];
        if self.teacher.package.is_one_file() {
            editions.push(Edition::Rust2021);
        }
        for edition in editions {
            self.edition = edition;
            if let Compiled::Done(_) = self.library(&self.source.clone())? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn linter(&self) -> Linter<'_> {
        Linter {
            compiler: self.compiler,
            teacher: self.teacher,
            role: self.role,
            written: self.unrepaired.as_ref().unwrap_or(&self.source),
            built: &self.source,
        }
    }

    /// For the cache: whose code this is, and what has happened to it.
    pub fn provenance(&self, incidents: Incidents) -> Provenance {
        Provenance { role: self.role, habits: self.source.habits(), incidents }
    }

    fn layer(&self, copy: TestCopy) -> &'a Layer {
        match (copy, &self.teacher.hidden) {
            (TestCopy::Hidden, Some(hidden)) => hidden,
            _ => &self.teacher.public,
        }
    }

    /// What `std::env::var` finds in a test or a program, as under cargo.
    pub fn variables(&self) -> Vec<(String, String)> {
        let mut variables: Vec<(String, String)> =
            self.teacher.package.variables.clone().into_iter().collect();
        variables.push(("CARGO_MANIFEST_DIR".to_owned(), PACKAGE_FOLDER.to_owned()));
        variables
    }

    /// What the folder of a test or of a program holds. That includes the data which the starter has under `src/`.
    pub fn data(&self, copy: TestCopy) -> Files {
        let mut data = self.teacher.starter.clone();
        data.retain(|path, _| !path.ends_with(".rs"));
        data.extend(self.layer(copy).data());
        data
    }

    /// What came of building the package's own program.
    pub fn program(&mut self) -> Result<Rc<Compiled<Program>>> {
        if let Some(program) = &self.program {
            return Ok(Rc::clone(program));
        }
        let package = &self.teacher.package;
        let is_wanted = |target: &&Target| {
            target.kind == TargetKind::Program && Some(&target.name) == package.program.as_ref()
        };
        let target = package.targets.iter().find(is_wanted).unwrap_or(package.main_target());
        let mut source = self.crate_of(target, TestCopy::Public);
        let recipe = self.recipe(target, Product::Program, &mut source)?;
        let compiled = recipe.and_then(|recipe| self.compile(&source, &recipe))?;
        let program = Rc::new(compiled);
        self.program = Some(Rc::clone(&program));
        Ok(program)
    }

    /// One `copy` of the tests of the crate that starts at `root`.
    pub fn tests(&mut self, root: &str, copy: TestCopy) -> Result<Rc<TestProgram>> {
        let key = (root.to_owned(), copy);
        if !self.tests.contains_key(&key) {
            let targets = &self.teacher.package.targets;
            let target = targets.iter().find(|target| target.root == root).expect("a test is in a target");
            let built = self.build_tests(target, copy)?;
            self.tests.insert(key.clone(), Rc::new(built));
        }
        Ok(Rc::clone(&self.tests[&key]))
    }

    fn build_tests(&mut self, target: &Target, copy: TestCopy) -> Result<TestProgram> {
        let mut source = self.crate_of(target, copy);
        let mut recipe = match self.recipe(target, Product::Tests, &mut source)? {
            Compiled::Done(recipe) => recipe,
            Compiled::Refused(errors) => return Ok(TestProgram::refused(errors)),
            Compiled::OverLimit => return Ok(TestProgram::over_limit()),
        };
        let layer = self.layer(copy);
        let mut tests =
            TestSource { source, files: Vec::new(), splice: None, known: self.known_tests.clone() };
        if target.kind == TargetKind::Tests {
            for (path, bytes) in &layer.files {
                if is_test_code(path) || *path == target.root {
                    tests.files.push(TestFile::new(path, &files::decode_leniently(bytes), &target.root));
                }
            }
        } else if copy != TestCopy::Students {
            let modules = layer.unit_tests.iter().filter(|tests| tests.root == target.root).collect();
            let splice = Splice::new(&tests.source, modules);
            splice.edit(&mut tests.source, self.teacher);
            tests.files = splice.files();
            tests.splice = Some(splice);
        }
        // A teacher who names the lint on overflowing literals has most likely allowed it.
        let names_the_lint =
            tests.files.iter().any(|file| tokens::words(&file.text).contains(&OVERFLOW_LINT));
        recipe.checks_literals = !names_the_lint;
        TestProgram::build(tests, self.budget, |source| self.compile(source, &recipe))
    }

    /// The files from which `target` is built.
    fn crate_of(&self, target: &Target, copy: TestCopy) -> Source {
        let mut source = self.source.clone();
        if !self.teacher.package.is_one_file() {
            source.root = target.root.clone();
            // The public files are there already, perhaps with cuts that let them build.
            let mut changed = self.layer(copy).clone();
            changed.files.retain(|path, bytes| self.teacher.public.files.get(path) != Some(bytes));
            changed.lay_over(&mut source.files);
        }
        source
    }

    /// How to build `target`. Another crate than the library needs the library, which is added to `source`.
    fn recipe(&mut self, target: &Target, product: Product, source: &mut Source) -> Result<Compiled<Recipe>> {
        let mut recipe = Recipe { edition: self.edition, ..Recipe::new(product, &target.name) };
        if target.kind == TargetKind::Library {
            return Ok(Compiled::Done(recipe));
        }
        let Some(library) = self.teacher.package.library_of(&self.source) else {
            return Ok(Compiled::Done(recipe));
        };
        let compiled = self.library(&Source { root: library.root.clone(), ..source.clone() })?;
        compiled.and_then(|bytes| {
            source.files.insert(library_file(&library.name), bytes);
            recipe.externs.push(ExternCrate::Enclosed(library.name.clone()));
            Ok(Compiled::Done(recipe))
        })
    }

    /// The crate with the student's code, as a library.
    fn library(&mut self, source: &Source) -> Result<Compiled<Vec<u8>>> {
        let key = source.key(Key::default().and([self.edition as u8]));
        if !self.libraries.contains_key(&key) {
            let added = self.teacher.package.added_library(source);
            let target = added.as_ref().unwrap_or(self.teacher.package.main_target());
            // Only another crate of the package needs its code. Otherwise its errors are enough.
            let has_other_crates = added.is_some() || self.teacher.package.targets.len() > 1;
            let is_used = target.kind == TargetKind::Library && has_other_crates;
            let product = if is_used { Product::Library } else { Product::Metadata };
            let recipe = Recipe { edition: self.edition, ..Recipe::new(product, &target.name) };
            self.libraries.insert(key, self.compiler.compile_alone(source, &recipe, self.role)?);
        }
        Ok(self.libraries[&key].clone())
    }

    /// Builds a crate that runs, with the witness.
    fn compile(&self, source: &Source, recipe: &Recipe) -> Result<Compiled<Program>> {
        let has_allocator = source.words().contains(&"global_allocator");
        let mut source = source.clone();
        let root = source.files.entry(source.root.clone()).or_default();
        root.extend(WITNESS.bytes());
        if !has_allocator {
            root.extend(METERED_HEAP.bytes());
        }
        self.compiler.witnessed(&source, recipe, self.role)
    }
}
