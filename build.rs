//! Lists the files that the binary carries, so that it needs no checkout.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

use walkdir::WalkDir;

fn main() {
    let mut list = String::from("&[\n");
    for folder in ["exercises", "reference", "templates", "scripts", "src", "LICENSE"] {
        println!("cargo::rerun-if-changed={folder}");
        for entry in WalkDir::new(folder).sort_by_file_name() {
            let entry = entry.expect("the package's own folders are readable");
            let for_instructors =
                entry.path().starts_with("src/instructor") || entry.path() == Path::new("src/main.rs");
            if entry.file_type().is_file() && !entry.is_hidden() && !for_instructors {
                let name = entry.path().to_string_lossy().replace('\\', "/");
                let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {name:?})");
                writeln!(list, "({name:?}, include_bytes!({path})),").expect("a string grows");
            }
        }
    }
    // Cached results are those of this very grader, released or not.

    let mut hash = DefaultHasher::new();
    for entry in WalkDir::new("src").sort_by_file_name().into_iter().flatten() {
        fs::read(entry.path()).ok().hash(&mut hash);
    }
    println!("cargo::rustc-env=TME_BUILD={:x}", hash.finish());
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&out).join("embedded.rs"), list + "]").expect("OUT_DIR is writable");
}
