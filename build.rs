//! Lists the files that the binary carries, so that it needs no checkout.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

use walkdir::WalkDir;

const CARRIED: &[&str] = &["exercises", "reference", "templates", "scripts", "src", "LICENSE"];

/// `cargo package` leaves out every folder that holds a `Cargo.toml`, as a sheet's starter may. So this folder has
/// links to the files of each such starter, with the manifest as `Cargo.toml.in`, and cargo packs copies of those.
const PACKED_STARTERS: &str = "templates/packed";

/// The modules that a handout does without: the program, and those behind the feature `instructor`.
/// `src/batch` stands for `src/batch.rs` and for all that is in `src/batch/`.
const FOR_INSTRUCTORS: &[&str] = &[
    "src/author",
    "src/batch",
    "src/cli",
    "src/course",
    "src/draw",
    "src/export",
    "src/harness/course",
    "src/intake",
    "src/main",
    "src/report/graded",
    "src/report/wording/grading",
    "src/run/os/grading",
    "src/sandbox",
];

fn main() {
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&out).join("embedded.rs"), carried_files()).expect("OUT_DIR is writable");
    println!("cargo::rustc-env=TME_BUILD={:x}", build_hash());
}

/// A Rust expression: the path and the bytes of each file.
fn carried_files() -> String {
    let mut code = String::from("&[\n");
    for root in CARRIED {
        println!("cargo::rerun-if-changed={root}");
        for path in files_under(root) {
            if !is_for_instructors(&path) && !path.starts_with(PACKED_STARTERS) {
                code += &carried_file(&path, &path);
            }
        }
    }
    for packed in files_under(PACKED_STARTERS) {
        let inside = Path::new(&packed).strip_prefix(PACKED_STARTERS).expect("it was found there");
        let inside = inside.to_string_lossy();
        let (sheet, file) = inside.split_once('/').expect("each sheet has a folder");
        let starter = format!("exercises/{sheet}/starter");
        // A checkout has the starter itself.
        if !Path::new(&starter).exists() {
            let file = file.replace("Cargo.toml.in", "Cargo.toml");
            code += &carried_file(&format!("{starter}/{file}"), &packed);
        }
    }
    code + "]"
}

/// One entry of the list. The binary knows the file as `path`, and its bytes come from `source`.
fn carried_file(path: &str, source: &str) -> String {
    let bytes = format!(r#"include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/", {source:?}))"#);
    format!("({path:?}, {bytes}),\n")
}

/// Whether cargo left `path` behind when someone built a starter where it is.
fn is_left_by_cargo(path: &Path) -> bool {
    let is_in_a_package = path.with_file_name("Cargo.toml").exists();
    is_in_a_package && (path.ends_with("target") || path.ends_with("Cargo.lock"))
}

fn is_for_instructors(path: &str) -> bool {
    let module = Path::new(path).with_extension("");
    FOR_INSTRUCTORS.iter().any(|left_out| module.starts_with(left_out))
}

/// It tells this very grader from any other, released or not, so that none reuses another's cached results.
fn build_hash() -> u64 {
    println!("cargo::rerun-if-changed=Cargo.lock");
    let mut hasher = DefaultHasher::new();
    for path in files_under("src") {
        fs::read(path).expect("the sources are readable").hash(&mut hasher);
    }
    fs::read("Cargo.lock").unwrap_or_default().hash(&mut hasher);
    hasher.finish()
}

/// The files that are not hidden, in order, with `/` on every platform. `root` may itself be a file.
fn files_under(root: &str) -> Vec<String> {
    let walk = WalkDir::new(root).follow_links(true).sort_by_file_name();
    let entries =
        walk.into_iter().filter_entry(|entry| !entry.is_hidden() && !is_left_by_cargo(entry.path()));
    let mut paths = Vec::new();
    for entry in entries {
        let entry = entry.expect("the package is readable");
        if entry.file_type().is_file() {
            paths.push(entry.path().to_string_lossy().replace('\\', "/"));
        }
    }
    paths
}
