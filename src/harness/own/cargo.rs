//! Has cargo build the tests of a student's own package, as `cargo test` would.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde::Deserialize;

use crate::error::{Error, Result};

/// What `cargo metadata` says. This type and the next four have the shape of cargo's JSON.
#[derive(Deserialize)]
struct OwnMetadata {
    packages: Vec<CargoPackage>,
    workspace_root: PathBuf,
}

#[derive(Deserialize)]
pub struct CargoPackage {
    manifest_path: PathBuf,
    targets: Vec<CargoTarget>,
}

#[derive(Deserialize)]
pub struct CargoTarget {
    pub name: String,
    kind: Vec<String>,
    src_path: PathBuf,
    /// Whether a plain `cargo test` runs its tests.
    test: bool,
}

/// A line of `--message-format=json`.
#[derive(Deserialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
enum BuildEvent {
    CompilerArtifact { target: CargoTarget, executable: Option<PathBuf> },
    CompilerMessage { message: RustcMessage },
}

#[derive(Deserialize)]
struct RustcMessage {
    level: String,
    rendered: String,
}

pub enum TestBuild {
    Done(PathBuf),
    Refused { errors: String },
}

impl CargoPackage {
    pub fn read(folder: &Path) -> Result<CargoPackage> {
        let output = cargo(folder, &["metadata", "--format-version=1", "--no-deps"])?;
        let complaint = || Error::new(String::from_utf8_lossy(&output.stderr).trim_end());
        let metadata: OwnMetadata = serde_json::from_slice(&output.stdout).map_err(|_| complaint())?;
        let own = metadata.packages.into_iter().find(|package| package.folder() == metadata.workspace_root);
        own.ok_or_else(complaint)
    }

    fn folder(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(&self.manifest_path)
    }

    /// The path of the root of `target` in the package, such as `tests/api.rs`.
    pub fn root_of(&self, target: &CargoTarget) -> String {
        let path = target.src_path.strip_prefix(self.folder()).unwrap_or(&target.src_path);
        path.to_string_lossy().replace('\\', "/")
    }

    /// The targets whose tests a plain `cargo test` leaves to the runner.
    pub fn left_to_runner(&self) -> impl Iterator<Item = &CargoTarget> {
        self.targets.iter().filter(|target| !target.test && target.cargo_option().is_some())
    }

    /// The target that starts the runner is one of those that cargo runs, and is not counted.
    pub fn runs_other_tests(&self) -> bool {
        self.targets.iter().filter(|target| target.test).count() > 1
    }

    pub fn build_tests(&self, wanted: &CargoTarget) -> Result<TestBuild> {
        let option = wanted.cargo_option().unwrap_or_default();
        let output = cargo(self.folder(), &["test", "--no-run", "--message-format=json", &option])?;
        let mut errors = String::new();
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            match serde_json::from_str(line) {
                Ok(BuildEvent::CompilerArtifact { target, executable: Some(program) })
                    if target.src_path == wanted.src_path =>
                {
                    return Ok(TestBuild::Done(program));
                }
                Ok(BuildEvent::CompilerMessage { message }) if message.level == "error" => {
                    errors += &message.rendered;
                }
                _ => {}
            }
        }
        if errors.is_empty() {
            errors = String::from_utf8_lossy(&output.stderr).into_owned();
        }
        Ok(TestBuild::Refused { errors })
    }
}

impl CargoTarget {
    pub fn is_file_of_tests(&self) -> bool {
        self.kind == ["test"]
    }

    /// The option of `cargo test` that chooses it, unless it is of a kind that has no tests.
    fn cargo_option(&self) -> Option<String> {
        match self.kind[0].as_str() {
            "bin" => Some(format!("--bin={}", self.name)),
            "test" => Some(format!("--test={}", self.name)),
            "example" | "bench" | "custom-build" => None,
            _ => Some("--lib".to_owned()),
        }
    }
}

fn cargo(folder: &Path, arguments: &[&str]) -> Result<Output> {
    let program = PathBuf::from(env::var_os("CARGO").unwrap_or("cargo".into()));
    let mut command = Command::new(&program);
    command.arg("--quiet").args(arguments).current_dir(folder);
    command.output().map_err(Error::io("run", &program))
}
