//! Lists the files that the binary carries, so that it needs no checkout.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

use walkdir::WalkDir;

const CARRIED: &[&str] = &["exercises", "reference", "templates", "scripts", "src", "LICENSE"];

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
            if !is_for_instructors(&path) {
                let bytes = format!(r#"include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/", {path:?}))"#);
                code += &format!("({path:?}, {bytes}),\n");
            }
        }
    }
    code + "]"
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
    let mut paths = Vec::new();
    for entry in walk.into_iter().filter_entry(|entry| !entry.is_hidden()) {
        let entry = entry.expect("the package is readable");
        if entry.file_type().is_file() {
            paths.push(entry.path().to_string_lossy().replace('\\', "/"));
        }
    }
    paths
}
