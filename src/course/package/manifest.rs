//! Reads the teacher's `Cargo.toml`. Cargo itself finds the targets, so they are those that `cargo test` builds.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::{Table, Value};

use crate::cache::{Cache, Key};
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::rust::cargo::{Cargo, EMPTY_LIBRARY};
use crate::rust::package::{Package, Target, TargetKind};
use crate::rust::recipe::Edition;
use crate::rust::rustc::Rustc;
use crate::sheet::document::Document;

/// What `cargo metadata` says. This type and those below have the shape of its JSON.
#[derive(Deserialize)]
struct Metadata {
    packages: Vec<PackageEntry>,
}

#[derive(Deserialize)]
struct PackageEntry {
    name: String,
    version: String,
    authors: Vec<String>,
    description: Option<String>,
    edition: Edition,
    manifest_path: PathBuf,
    default_run: Option<String>,
    targets: Vec<TargetEntry>,
    features: BTreeMap<String, Vec<String>>,
    dependencies: Vec<DependencyEntry>,
}

#[derive(Deserialize)]
struct TargetEntry {
    kind: Vec<String>,
    name: String,
    src_path: PathBuf,
    #[serde(default, rename = "required-features")]
    required_features: Vec<String>,
}

#[derive(Deserialize)]
struct DependencyEntry {
    name: String,
    rename: Option<String>,
    /// `dev`, `build`, or nothing for an ordinary dependency.
    kind: Option<String>,
    optional: bool,
}

/// `files` are all those of the package, and `manifest` is its `Cargo.toml`.
pub fn read(manifest: &Document, files: &Files, cache: &Cache) -> Result<Package> {
    let mut table: Table = manifest.toml()?;
    // The cache may lie inside someone's workspace, which the package must not join.
    table.entry("workspace").or_insert(Value::Table(Table::new()));
    let entry =
        describe(&table, files, cache).map_err(|error| Error::new(format!("{}: {error}", manifest.path)))?;

    let features = default_features(&entry.features);
    let targets = targets(&entry, &features, &table);
    let is_own_code = |target: &Target| target.kind != TargetKind::Tests && target.root.starts_with("src/");
    if !targets.first().is_some_and(is_own_code) {
        let path = &manifest.path;
        return Err(Error::new(format!(
            "{path}: the package needs a library or a program under src/. \
             One of procedural macros cannot be graded"
        )));
    }
    let has_build_script = entry.targets.iter().any(|target| target.kind == ["custom-build"]);
    let needs_cargo = has_build_script || !entry.dependencies.is_empty();
    Ok(Package {
        program: program(&entry, &targets),
        targets,
        edition: Some(entry.edition),
        variables: variables(&entry),
        is_optimised: asks_for_optimisation(&table),
        allowed_crates: allowed_crates(&entry, &features),
        features: features.into_iter().filter(|feature| entry.features.contains_key(feature)).collect(),
        manifest_of_crates: if needs_cargo { Some(without_targets(table)) } else { None },
    })
}

fn describe(manifest: &Table, files: &Files, cache: &Cache) -> Result<PackageEntry> {
    let rustc = Rustc::find()?;
    // Cargo looks at no more than the manifests, and the names of the other files.
    let mut outline = Files::new();
    for (path, bytes) in files {
        outline.insert(path.clone(), if path.ends_with("Cargo.toml") { bytes.clone() } else { Vec::new() });
    }
    outline.retain(|path, _| path != "Cargo.lock" && !path.starts_with("rust-toolchain"));
    outline.insert("Cargo.toml".to_owned(), manifest.to_string().into_bytes());

    let key = Key::default().and("cargo metadata").and(&rustc.version).and_files(&outline);
    let json = match cache.get(key) {
        Some(json) => json,
        None => {
            let scratch = cache.scratch()?;
            files::write_all(scratch.path(), &outline)?;
            let cargo = Cargo { rustc: &rustc, folder: scratch.path() };
            let json = cargo.run(&["metadata", "--format-version=1", "--no-deps"], &[])?.into_bytes();
            cache.put(key, &json);
            json
        }
    };
    let metadata: Metadata = serde_json::from_slice(&json)
        .map_err(|cause| Error::new(format!("cannot read what cargo says of it: {cause}")))?;
    let name = manifest.get("package").and_then(|package| package.get("name")).and_then(Value::as_str);
    let own = metadata.packages.into_iter().find(|package| Some(package.name.as_str()) == name);
    own.ok_or_else(|| Error::new("it has no [package]. Make one sheet of each package of a workspace"))
}

/// All that `default` leads to: features, and dependencies such as `dep:serde` or `serde/derive`.
fn default_features(features: &BTreeMap<String, Vec<String>>) -> BTreeSet<String> {
    let mut enabled = BTreeSet::new();
    let mut waiting = vec!["default".to_owned()];
    while let Some(feature) = waiting.pop() {
        if enabled.insert(feature.clone()) {
            if let Some(implied) = features.get(&feature) {
                waiting.extend_from_slice(implied);
            }
            // `serde/derive` also enables `serde`.
            if let Some((dependency, _)) = feature.split_once('/') {
                waiting.push(dependency.to_owned());
            }
        }
    }
    enabled
}

/// Those that `cargo test` builds with Rust's own runner, in the order that [`Package::targets`] has.
fn targets(entry: &PackageEntry, features: &BTreeSet<String>, manifest: &Table) -> Vec<Target> {
    let folder = entry.manifest_path.parent().unwrap_or(Path::new(""));
    let mut targets = Vec::new();
    for target in &entry.targets {
        let kind = match target.kind[0].as_str() {
            "lib" | "rlib" | "dylib" | "cdylib" | "staticlib" => TargetKind::Library,
            "bin" => TargetKind::Program,
            "test" if !has_own_runner(manifest, &target.name) => TargetKind::Tests,
            _ => continue,
        };
        if target.required_features.iter().all(|feature| features.contains(feature)) {
            let root = target.src_path.strip_prefix(folder).unwrap_or(&target.src_path);
            let root = root.to_string_lossy().replace('\\', "/");
            targets.push(Target { kind, name: target.name.replace('-', "_"), root });
        }
    }
    // Of the programs, `src/main.rs` comes first.
    targets.sort_by_key(|target| (target.kind, target.root != "src/main.rs"));
    targets
}

/// Whether `[[test]]` says `harness = false` of the file `name`.
fn has_own_runner(manifest: &Table, name: &str) -> bool {
    let Some(Value::Array(tests)) = manifest.get("test") else { return false };
    tests.iter().any(|test| {
        let is_it = test.get("name").and_then(Value::as_str) == Some(name);
        is_it && test.get("harness").and_then(Value::as_bool) == Some(false)
    })
}

/// The one that `default-run` names, or else `src/main.rs`, or else the only one.
fn program(entry: &PackageEntry, targets: &[Target]) -> Option<String> {
    if let Some(name) = &entry.default_run {
        return Some(name.replace('-', "_"));
    }
    let programs: Vec<&Target> = targets.iter().filter(|target| target.kind == TargetKind::Program).collect();
    let first = programs.first()?;
    if first.root == "src/main.rs" || programs.len() == 1 { Some(first.name.clone()) } else { None }
}

fn variables(entry: &PackageEntry) -> BTreeMap<String, String> {
    let mut variables = BTreeMap::new();
    variables.insert("CARGO_PKG_NAME".to_owned(), entry.name.clone());
    variables.insert("CARGO_PKG_VERSION".to_owned(), entry.version.clone());
    variables.insert("CARGO_PKG_AUTHORS".to_owned(), entry.authors.join(":"));
    variables.insert("CARGO_PKG_DESCRIPTION".to_owned(), entry.description.clone().unwrap_or_default());
    let numbers = entry.version.split(['.', '-', '+']);
    for (part, number) in ["MAJOR", "MINOR", "PATCH"].iter().zip(numbers) {
        variables.insert(format!("CARGO_PKG_VERSION_{part}"), number.to_owned());
    }
    // A test that starts the program then compiles, and its failure says that processes are refused.
    for program in entry.targets.iter().filter(|target| target.kind == ["bin"]) {
        variables.insert(format!("CARGO_BIN_EXE_{}", program.name), program.name.clone());
    }
    variables
}

/// Whether `cargo test` would optimise.
fn asks_for_optimisation(manifest: &Table) -> bool {
    let level = |profile: &str| manifest.get("profile")?.get(profile)?.get("opt-level");
    level("test").or(level("dev")).is_some_and(|level| level.as_integer() != Some(0))
}

fn allowed_crates(entry: &PackageEntry, features: &BTreeSet<String>) -> Vec<String> {
    let mut names = BTreeSet::new();
    for dependency in entry.dependencies.iter().filter(|dependency| dependency.kind.is_none()) {
        let name = dependency.rename.as_ref().unwrap_or(&dependency.name);
        if !dependency.optional || features.contains(&format!("dep:{name}")) {
            names.insert(name.replace('-', "_"));
        }
    }
    names.into_iter().collect()
}

/// The manifest of a package with the same dependencies and build script, and an empty library for all its code.
fn without_targets(mut manifest: Table) -> String {
    for section in ["bin", "test", "example", "bench", "profile", "lints"] {
        manifest.remove(section);
    }
    let mut library = Table::new();
    library.insert("path".to_owned(), EMPTY_LIBRARY.into());
    manifest.insert("lib".to_owned(), library.into());
    if let Some(Value::Table(package)) = manifest.get_mut("package") {
        package.remove("default-run");
        for key in ["autobins", "autotests", "autoexamples", "autobenches"] {
            package.insert(key.to_owned(), false.into());
        }
    }
    manifest.to_string()
}
