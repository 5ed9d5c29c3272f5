//! `cargo bench`, or `cargo bench -- class`, `handout`, `scale`, `cargo` or `package`:
//! tme beside what it replaces, in one run.

mod baseline;
mod class;
mod handout;
mod measure;
mod package;
mod plain;
mod submissions;
#[allow(dead_code, unused_imports)]
#[path = "../../src/term/mod.rs"]
mod term;

use std::env;
use std::path::Path;

fn main() {
    let filter = env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let work = tempfile::tempdir().expect("a temporary folder");
    let run = |name: &str, bench: fn(&Path)| {
        if name.contains(&filter) {
            println!("\n{name}");
            bench(&work.path().join(name));
        }
    };
    run("class", class::hundred);
    run("handout", handout::bench);
    run("scale", class::thousand);
    run("cargo", class::against_cargo);
    run("package", package::against_cargo);
}
