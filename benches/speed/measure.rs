//! Runs commands, times them, and prints the results.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// A command that runs in `folder`, clear of the cargo that started this benchmark.
pub fn command(program: impl AsRef<Path>, folder: &Path, arguments: &[&str]) -> Command {
    fs::create_dir_all(folder).expect("a folder");
    let mut command = Command::new(program.as_ref());
    command
        .args(arguments)
        .current_dir(folder)
        .env_remove("CARGO_TARGET_DIR")
        .env_remove("TME_CACHE_DIR")
        .env_remove("TME_BUILD")
        .env_remove("RUST_BACKTRACE")
        .env_remove("CARGO_MANIFEST_DIR");
    command
}

pub fn tme(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = command(env!("CARGO_BIN_EXE_tme"), folder, arguments);
    command.env("TME_CACHE_DIR", folder.join("cache"));
    command
}

pub fn write(path: &Path, text: impl AsRef<[u8]>) {
    let folder = path.parent().expect("a parent");
    fs::create_dir_all(folder).expect("a folder");
    fs::write(path, text).expect("a file");
}

/// The seconds that `command` takes. It must succeed.
pub fn time(command: &mut Command) -> f64 {
    let start = Instant::now();
    let output = command.stdout(Stdio::null()).output().expect("it starts");
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    start.elapsed().as_secs_f64()
}

pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub fn mean(times: &[f64]) -> f64 {
    let total: f64 = times.iter().sum();
    total / times.len() as f64
}

/// One line of results: `ours / theirs`, against the most that it should be.
pub fn ratio(what: &str, ours: f64, theirs: f64, most: f64) {
    let ratio = ours / theirs;
    let verdict = if ratio <= most { "met" } else { "MISSED" };
    println!("{what:58} {ours:7.2} s / {theirs:7.2} s = {ratio:6.3}  (at most {most:.3}: {verdict})");
}
