//! `cargo bench`, or `cargo bench -- class`, `handout`, `scale` or `cargo`: tme beside what it replaces, in one run.

mod class;
mod handout;
mod plain;
mod submissions;
#[allow(dead_code, unused_imports)]
#[path = "../../src/term/mod.rs"]
mod term;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

const SOLUTION: &str = include_str!("../../reference/expressions/solution.rs");

fn main() {
    let filter = env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let work = tempfile::tempdir().expect("a temporary folder");
    for (name, bench) in [
        ("class", class::hundred as fn(&Path)),
        ("handout", handout::bench),
        ("scale", class::thousand),
        ("cargo", class::against_cargo),
    ] {
        if name.contains(&filter) {
            println!("\n{name}");
            bench(&work.path().join(name));
        }
    }
}

/// A command that runs in `folder`, clear of the cargo that started this benchmark.
fn command(program: impl AsRef<Path>, folder: &Path, arguments: &[&str]) -> Command {
    fs::create_dir_all(folder).expect("a folder");
    let mut command = Command::new(program.as_ref());
    command
        .args(arguments)
        .current_dir(folder)
        .env_remove("CARGO_TARGET_DIR")
        .env_remove("TME_CACHE_DIR")
        .env_remove("RUST_BACKTRACE")
        .env_remove("CARGO_MANIFEST_DIR");
    command
}

fn tme(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = command(env!("CARGO_BIN_EXE_tme"), folder, arguments);
    command.env("TME_CACHE_DIR", folder.join("cache"));
    command
}

fn write(path: &Path, text: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().expect("a parent"))
        .and_then(|()| fs::write(path, text))
        .expect("a file");
}

/// The seconds that `command` takes. It must succeed.
fn time(command: &mut Command) -> f64 {
    let start = Instant::now();
    let output = command.stdout(Stdio::null()).output().expect("it starts");
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    start.elapsed().as_secs_f64()
}

fn median(runs: usize, mut measure: impl FnMut(usize) -> f64) -> f64 {
    let mut times: Vec<f64> = (0..runs).map(&mut measure).collect();
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

/// One line of results: `ours / theirs`, against the most that it should be.
fn ratio(what: &str, ours: f64, theirs: f64, most: f64) {
    let verdict = if ours / theirs <= most { "met" } else { "MISSED" };
    println!(
        "{what:58} {ours:7.2} s / {theirs:7.2} s = {:6.3}  (at most {most:.3}: {verdict})",
        ours / theirs
    );
}
