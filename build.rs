//! Lists the files that the binary carries, so that it needs no checkout.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

/// The sources that a handout does without.
const FOR_INSTRUCTORS: &[&str] = &[
    "src/author/",
    "src/batch.rs",
    "src/cli/",
    "src/course/",
    "src/draw/",
    "src/export/",
    "src/harness/course.rs",
    "src/intake/",
    "src/main.rs",
    "src/report/graded.rs",
    "src/report/wording/grading.rs",
    "src/run/os/grading.rs",
    "src/sandbox/",
];

fn main() {
    let mut list = String::from("&[\n");
    for path in
        ["exercises", "reference", "templates", "scripts", "src", "LICENSE"].into_iter().flat_map(watched)
    {
        if !FOR_INSTRUCTORS.iter().any(|start| path.starts_with(start)) {
            list += &format!(
                "({path:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))),\n"
            );
        }
    }
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&out).join("embedded.rs"), list + "]").expect("OUT_DIR is writable");

    // Cached results are those of this very grader, released or not.
    let mut hash = DefaultHasher::new();
    for path in ["src", "Cargo.lock"].into_iter().flat_map(watched) {
        fs::read(path).ok().hash(&mut hash);
    }
    println!("cargo::rustc-env=TME_BUILD={:x}", hash.finish());
}

fn watched(path: &str) -> Vec<String> {
    println!("cargo::rerun-if-changed={path}");
    files(path)
}

/// The file `path`, or those in that folder that are not hidden, sorted.
fn files(path: &str) -> Vec<String> {
    let Ok(entries) = fs::read_dir(path) else { return vec![path.to_owned()] };
    let mut names =
        Vec::from_iter(entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()));
    names.sort();
    names
        .iter()
        .filter(|name| !name.starts_with('.'))
        .flat_map(|name| files(&format!("{path}/{name}")))
        .collect()
}
