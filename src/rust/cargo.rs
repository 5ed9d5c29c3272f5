//! Has cargo build the teacher's dependencies, once. No file of a student's is ever shown to cargo.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde::Deserialize;

use super::package::{Crates, Dependency, OUT_FOLDER, Package};
use super::rustc::Rustc;
use crate::cache::{Cache, Key};
use crate::error::{Error, Result};
use crate::files::{self, Files};

/// The empty library that [`Package::manifest_of_crates`] names.
pub const EMPTY_LIBRARY: &str = "tme_empty.rs";

/// A line of `cargo test --message-format=json`. This type and those below have the shape of cargo's JSON.
#[derive(Deserialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
enum CargoMessage {
    CompilerArtifact(Artifact),
    BuildScriptExecuted(ScriptOutput),
}

#[derive(Deserialize)]
struct Artifact {
    package_id: String,
    target: ArtifactTarget,
    filenames: Vec<PathBuf>,
}

#[derive(Deserialize)]
struct ArtifactTarget {
    kind: Vec<String>,
}

#[derive(Deserialize)]
struct ScriptOutput {
    package_id: String,
    cfgs: Vec<String>,
    env: Vec<(String, String)>,
    out_dir: PathBuf,
}

#[derive(Deserialize)]
struct Resolution {
    resolve: Graph,
}

#[derive(Deserialize)]
struct Graph {
    root: String,
    nodes: Vec<GraphNode>,
}

#[derive(Deserialize)]
struct GraphNode {
    id: String,
    deps: Vec<GraphEdge>,
}

#[derive(Deserialize)]
struct GraphEdge {
    name: String,
    pkg: String,
    dep_kinds: Vec<EdgeKind>,
}

#[derive(Deserialize)]
struct EdgeKind {
    /// `dev`, `build`, or nothing for an ordinary dependency.
    kind: Option<String>,
}

/// The crates of `package`, whose other files are `given`: its lockfile, its build script and its data.
pub fn crates(package: &Package, given: &Files, rustc: &Rustc, cache: &Cache) -> Result<Crates> {
    let Some(manifest) = &package.manifest_of_crates else { return Ok(Crates::default()) };
    let mut files = given.clone();
    files.retain(|path, _| !path.starts_with("tests/"));
    files.insert("Cargo.toml".to_owned(), manifest.clone().into_bytes());
    files.insert(EMPTY_LIBRARY.to_owned(), Vec::new());

    let key = key(package, &files, rustc);
    if let Some(crates) = recall(cache, key) {
        return Ok(crates);
    }
    let scratch = cache.scratch()?;
    files::write_all(scratch.path(), &files)?;
    let crates = Cargo { rustc, folder: scratch.path() }.build(package)?;
    for (name, bytes) in &crates.files {
        cache.put(key.and(name), bytes);
    }
    cache.put(key, &serde_json::to_vec(&crates).expect("it is plain data"));
    Ok(crates)
}

/// A build script may read any file. Without one, editing a README must not call for the network again.
fn key(package: &Package, files: &Files, rustc: &Rustc) -> Key {
    let has_own_code = files.keys().any(|path| may_be_built_by_cargo(path));
    let mut inputs = files.clone();
    inputs.retain(|path, _| has_own_code || path == "Cargo.toml" || path == "Cargo.lock");
    let settings = format!("{} {}", rustc.version, package.is_optimised);
    Key::default().and(include_str!("cargo.rs")).and(settings).and_files(&inputs)
}

/// A build script can have any name, and a crate can be in any folder of the package.
fn may_be_built_by_cargo(path: &str) -> bool {
    let is_left_out = path == EMPTY_LIBRARY || path.starts_with("examples/") || path.starts_with("benches/");
    path.ends_with(".rs") && !is_left_out
}

fn recall(cache: &Cache, key: Key) -> Option<Crates> {
    let mut crates: Crates = serde_json::from_slice(&cache.get(key)?).ok()?;
    for name in &crates.listing {
        crates.files.insert(name.clone(), cache.get(key.and(name))?);
    }
    Some(crates)
}

/// Cargo, in the folder of a package.
pub struct Cargo<'a> {
    pub rustc: &'a Rustc,
    pub folder: &'a Path,
}

impl Cargo<'_> {
    /// What cargo prints on stdout. It goes to the network only if it cannot do without.
    pub fn run(&self, arguments: &[&str], variables: &[(&str, &str)]) -> Result<String> {
        let mut complaint = String::new();
        for network in [&["--offline"][..], &[]] {
            let mut command = self.command();
            command.args(arguments).args(network).envs(variables.iter().copied());
            let output = command.output().map_err(Error::io("run", &self.rustc.beside("cargo")))?;
            if output.status.success() {
                return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
            }
            complaint = String::from_utf8_lossy(&output.stderr).replace(&*self.folder.to_string_lossy(), ".");
        }
        Err(Error::new(format!("cargo fails on the sheet's package:\n{}", complaint.trim_end())))
    }

    fn command(&self) -> Command {
        let mut command = Command::new(self.rustc.beside("cargo"));
        command.arg("--quiet").current_dir(self.folder);
        command.env("RUSTC", self.rustc.beside("rustc"));
        command.env("CARGO_TARGET_DIR", self.folder.join("target"));
        command.env("CARGO_BUILD_BUILD_DIR", self.folder.join("target"));
        command
    }

    fn build(&self, package: &Package) -> Result<Crates> {
        let host = self.rustc.host();
        // A panic in a crate names its file, and no report may hold a path of this machine.
        let home = env::home_dir().unwrap_or_default();
        let flags = format!("--remap-path-prefix={}=/home", home.display());
        let variables = [
            ("CARGO_ENCODED_RUSTFLAGS", flags.as_str()),
            ("CARGO_PROFILE_DEV_DEBUG", "false"),
            ("CARGO_PROFILE_DEV_OPT_LEVEL", if package.is_optimised { "2" } else { "0" }),
            ("CARGO_INCREMENTAL", "0"),
        ];
        // With a `--target`, the crates that only macros and build scripts need go to another folder.
        let build =
            ["test", "--no-run", "--lib", "--message-format=json-render-diagnostics", "--target", host];
        let messages = self.run(&build, &variables)?;
        let metadata = self.run(&["metadata", "--format-version=1", "--filter-platform", host], &[])?;
        let Resolution { resolve: graph } = serde_json::from_str(&metadata).map_err(|cause| {
            Error::new(format!("cannot read what cargo says of the sheet's package: {cause}"))
        })?;

        let mut crates = Crates::default();
        let mut file_of_package = BTreeMap::new();
        for line in messages.lines() {
            match serde_json::from_str(line) {
                Ok(CargoMessage::CompilerArtifact(artifact)) if artifact.package_id != graph.root => {
                    if let Some(name) = self.add_library(&artifact, &mut crates.files)? {
                        file_of_package.insert(artifact.package_id, name);
                    }
                }
                Ok(CargoMessage::BuildScriptExecuted(output)) if output.package_id == graph.root => {
                    add_script_output(output, &mut crates)?;
                }
                _ => {}
            }
        }
        add_dependencies(&graph, &file_of_package, &mut crates);
        crates.listing = crates.files.keys().cloned().collect();
        Ok(crates)
    }

    /// Adds the file that rustc needs of `artifact`, if there is one, and gives its name.
    fn add_library(&self, artifact: &Artifact, files: &mut Files) -> Result<Option<String>> {
        let is_macro = artifact.target.kind.iter().any(|kind| kind == "proc-macro");
        let for_submissions = Path::new("target").join(self.rustc.host());
        for path in &artifact.filenames {
            let extension = path.extension().unwrap_or_default();
            let is_needed = if is_macro {
                extension == env::consts::DLL_EXTENSION
            } else {
                extension == "rlib" && path.ancestors().any(|folder| folder.ends_with(&for_submissions))
            };
            if is_needed {
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                files.insert(name.clone(), fs::read(path).map_err(Error::io("read", path))?);
                return Ok(Some(name));
            }
        }
        Ok(None)
    }
}

fn add_script_output(output: ScriptOutput, crates: &mut Crates) -> Result<()> {
    crates.cfgs = output.cfgs;
    crates.variables.extend(output.env);
    for (name, bytes) in files::read_all(&output.out_dir)? {
        crates.files.insert(format!("{OUT_FOLDER}/{name}"), bytes);
    }
    Ok(())
}

/// Names the crates that the package itself depends on.
fn add_dependencies(graph: &Graph, file_of_package: &BTreeMap<String, String>, crates: &mut Crates) {
    let root = graph.nodes.iter().filter(|node| node.id == graph.root);
    for edge in root.flat_map(|node| &node.deps) {
        let Some(file) = file_of_package.get(&edge.pkg) else { continue };
        let dependency = Dependency { name: edge.name.clone(), file: file.clone() };
        let kinds: Vec<Option<&str>> = edge.dep_kinds.iter().map(|edge| edge.kind.as_deref()).collect();
        if kinds.contains(&None) {
            crates.normal.push(dependency);
        } else if kinds.contains(&Some("dev")) {
            crates.for_tests.push(dependency);
        }
    }
}
