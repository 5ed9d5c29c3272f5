//! Sorts the files of a sheet's package into the student's own and the teacher's, public or hidden.
//!
//! The public layer is the starter's, with the solution's manifest. All else that the solution or `hidden/` adds is
//! in the hidden layer, since a student's code can read and print whatever lies beside it.

use std::collections::BTreeMap;

use super::layers::Layers;
use super::manifest;
use super::misplaced::refuse_misplaced;
use crate::cache::Cache;
use crate::course::api::imports::UseItems;
use crate::course::crate_name;
use crate::error::{Result, suggest};
use crate::files::{self, Files};
use crate::package::TeacherCopy;
use crate::package::given_imports::GivenImport;
use crate::package::lints::settings::{CLIPPY_FILES, RUSTFMT_FILES};
use crate::package::own_text::{test_conditions, without_tests};
use crate::package::sites::{Site, sites};
use crate::package::teacher::{Layer, ModuleTests};
use crate::package::test_items::blanked;
use crate::rust::Source;
use crate::rust::outline::{ItemKind, Outline};
use crate::rust::package::{Package, Target, TargetKind};
use crate::sheet::document::Document;
use crate::sheet::{Manifest, Material};

/// The solution's own copies of these say how everyone's code is built, as its lint settings say how it is linted.
const BUILD_FILES: [&str; 3] = ["Cargo.toml", "Cargo.lock", "build.rs"];

pub fn read(material: &Material, cache: &Cache) -> Result<TeacherCopy> {
    let layers = Layers::read(material)?;
    let (settings, document) = Manifest::read(material)?;
    let fixed = fixed_files(&settings, &document, &layers)?;
    if material.is_package() {
        refuse_misplaced(material, &layers, &fixed)?;
    }
    let mut package = package(material, &layers, cache)?;
    package.is_optimised |= settings.optimise;
    let is_students = |path: &str| {
        package.is_one_file() || (path.starts_with("src/") && !fixed.iter().any(|own| own == path))
    };

    let mut starter = layers.starter.clone();
    starter.retain(|path, _| is_students(path));

    let mut public = public_layer(&package, &layers, is_students);
    let mut hidden = hidden_layer(&package, &layers, is_students);
    if package.is_one_file() {
        public.files.extend(lint_settings(material));
        hidden.files.extend(lint_settings(material));
    }
    let has_test_conditions = has_test_conditions(&package, &layers);
    Ok(TeacherCopy {
        package,
        starter,
        starter_compiles: true,
        has_test_conditions,
        public,
        hidden: Some(hidden),
    })
}

fn public_layer(package: &Package, layers: &Layers, is_students: impl Fn(&str) -> bool) -> Layer {
    let mut files = layers.starter.clone();
    for (path, bytes) in layers.solution.iter().filter(|(path, _)| is_for_everyone(path)) {
        files.insert(path.clone(), bytes.clone());
    }
    files.retain(|path, _| !is_students(path));
    Layer { files, unit_tests: unit_tests(package, &[&layers.starter]) }
}

fn hidden_layer(package: &Package, layers: &Layers, is_students: impl Fn(&str) -> bool) -> Layer {
    let mut files = layers.all();
    let unit_tests = unit_tests(package, &[&layers.starter, &layers.solved(), &files]);
    // Of the code under `hidden/src/`, only the tests are taken. Its data is the teacher's.
    let is_hidden_data = |path: &str| layers.hidden.contains_key(path) && !path.ends_with(".rs");
    files.retain(|path, _| !is_students(path) || is_hidden_data(path));
    Layer { files, unit_tests }
}

fn has_test_conditions(package: &Package, layers: &Layers) -> bool {
    let mut texts = Vec::new();
    for files in [&layers.starter, &layers.solved()] {
        for target in package.targets.iter().filter(|target| target.kind != TargetKind::Tests) {
            texts.extend(without_tests(files, &sites(files, &target.root)).into_values());
        }
    }
    texts.iter().any(|text| !test_conditions(text).is_empty())
}

fn is_for_everyone(path: &str) -> bool {
    BUILD_FILES.contains(&path) || CLIPPY_FILES.contains(&path) || RUSTFMT_FILES.contains(&path)
}

/// A `starter.rs` has its `clippy.toml` and its `rustfmt.toml` beside it.
fn lint_settings(material: &Material) -> Files {
    let mut files = Files::new();
    for name in CLIPPY_FILES.into_iter().chain(RUSTFMT_FILES) {
        if let Some(bytes) = material.files.get(&material.public(name)) {
            files.insert(name.to_owned(), bytes.clone());
        }
    }
    files
}

fn package(material: &Material, layers: &Layers, cache: &Cache) -> Result<Package> {
    if !material.is_package() {
        return Ok(of_one_file(material, layers));
    }
    manifest::read(&material.document(&material.manifest_path())?, &layers.all(), cache)
}

fn of_one_file(material: &Material, layers: &Layers) -> Package {
    let name = crate_name(&material.name);
    let text = layers.starter.values().next().map(|bytes| files::decode_leniently(bytes)).unwrap_or_default();
    Package {
        targets: vec![Target {
            kind: TargetKind::Library,
            name: name.clone(),
            root: "starter.rs".to_owned(),
        }],
        program: if has_main(&text) { Some(name) } else { None },
        edition: None,
        features: Vec::new(),
        variables: BTreeMap::new(),
        is_optimised: false,
        allowed_crates: Vec::new(),
        manifest_of_crates: None,
    }
}

fn has_main(text: &str) -> bool {
    let Some(outline) = Outline::of(text) else { return false };
    outline.children(None).any(|item| item.kind == ItemKind::Function && item.name == "main")
}

/// The `fixed` of `sheet.toml`. Each must be a file of the starter.
fn fixed_files(settings: &Manifest, document: &Document, layers: &Layers) -> Result<Vec<String>> {
    let own: Vec<&str> =
        layers.starter.keys().map(String::as_str).filter(|path| path.starts_with("src/")).collect();
    let mut fixed = Vec::new();
    for path in &settings.fixed {
        if !own.contains(&path.get_ref().as_str()) {
            let hint = suggest(path.get_ref(), own.iter().copied());
            let message = format!("the starter has no file `{}` under src/; {hint}", path.get_ref());
            return Err(document.error(path.span(), message));
        }
        fixed.push(path.get_ref().clone());
    }
    Ok(fixed)
}

/// For each module, its tests in the last of the `versions` of the package that has any.
fn unit_tests(package: &Package, versions: &[&Files]) -> Vec<ModuleTests> {
    let mut by_module = BTreeMap::new();
    for target in package.targets.iter().filter(|target| target.kind != TargetKind::Tests) {
        for files in versions {
            for tests in tests_of(files, &target.root) {
                by_module.insert((tests.root.clone(), tests.module.clone()), tests);
            }
        }
    }
    by_module.into_values().collect()
}

/// The tests of the crate that starts at `root`, module by module.
fn tests_of(files: &Files, root: &str) -> Vec<ModuleTests> {
    let mut tests = Vec::new();
    let all_sites = sites(files, root);
    let own_texts = without_tests(files, &all_sites);
    for site in all_sites.iter().filter(|site| !site.test_items.is_empty()) {
        let original = files::decode_leniently(&files[&site.file]);
        let whole = 0..original.len();
        let mut text = blanked(&original, &[whole]);
        for range in &site.test_items {
            text.replace_range(range.clone(), &original[range.clone()]);
        }
        tests.push(ModuleTests {
            root: root.to_owned(),
            module: site.module.clone(),
            tested_module: tested_module(site, &all_sites),
            imports: imports(&own_texts, site, &all_sites),
            file: site.file.clone(),
            text,
        });
    }
    tests
}

/// What the module imports from other crates, if it is ordinary code and has a file to itself.
fn imports(own_texts: &BTreeMap<String, String>, site: &Site, all_sites: &[Site]) -> Vec<GivenImport> {
    let is_inline =
        all_sites.iter().any(|outer| outer.file == site.file && outer.module.len() < site.module.len());
    if site.is_for_tests || is_inline {
        return Vec::new();
    }
    let Ok(file) = syn::parse_file(&own_texts[&site.file]) else { return Vec::new() };
    let uses = UseItems::among(&file.items);
    let mut imports = Vec::new();
    for name in uses.names() {
        let path = uses.path_of(&name).expect("it is one of their names");
        if !["crate", "self", "super"].contains(&path[0].as_str()) {
            imports.push(GivenImport { path: path.join("::"), name });
        }
    }
    imports
}

/// The innermost module of ordinary code that is `site`, or holds it.
fn tested_module(site: &Site, all_sites: &[Site]) -> Vec<String> {
    let is_around = |outer: &&Site| !outer.is_for_tests && site.module.starts_with(&outer.module);
    all_sites.iter().rfind(is_around).map(|outer| outer.module.clone()).unwrap_or_default()
}

impl TeacherCopy {
    /// The files of `handed_in` that are a student's to write, with the starter's for those that it lacks.
    pub fn own_files(&self, handed_in: &Source) -> Source {
        let mut source = self.around(handed_in);
        source.files.retain(|path, _| !self.public.files.contains_key(path));
        source
    }
}
