//! A student's wait: for the first build, and after each save.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;
use std::time::Instant;

use crate::measure::{command, median, ratio, time, tme, write};
use crate::plain;
use crate::submissions::SOLUTION;

/// How many saves are timed for each median.
const SAVES: usize = 9;

/// The manifest of a project with no code, and the crates that a simple grader would need.
const EMPTY: &str = "[package]\nname = 'empty'\nedition = '2024'\n[dependencies]\nlibtest-mimic = '0.8'\ntoml = '1'\n\
    serde = { version = '1', features = ['derive'] }\nsimilar = '3'\nwalkdir = '3'\n";

pub fn bench(work: &Path) {
    let handout = work.join("handout");
    let plain = work.join("plain");
    let empty = work.join("empty");
    time(&mut tme(work, &["handout", "expressions", "handout"]));
    write(&handout.join("src/lib.rs"), SOLUTION);
    plain::project(&plain, &handout);
    write(&empty.join("Cargo.toml"), EMPTY);
    write(&empty.join("src/lib.rs"), "");
    for project in [&handout, &empty] {
        time(&mut command("cargo", project, &["fetch"]));
    }

    ratio("first `cargo test`, against an empty project", cargo_test(&handout), cargo_test(&empty), 1.5);
    cargo_test(&plain);
    let ours = cargo_test_after_save(&handout);
    let theirs = cargo_test_after_save(&plain);
    ratio("from a save to results, against 200 #[test]s", ours, theirs, 1.0);
    ratio("the same in `cargo lab`", cargo_lab_after_save(&handout), theirs, 0.5);
}

fn cargo_test(project: &Path) -> f64 {
    time(&mut command("cargo", project, &["test"]))
}

/// Writes a right solution, which is different for each `number`.
fn save(project: &Path, number: usize) {
    let source = SOLUTION.replace("integer overflow", &format!("overflow {number}"));
    write(&project.join("src/lib.rs"), source);
}

fn cargo_test_after_save(project: &Path) -> f64 {
    let mut times = Vec::new();
    for number in 0..SAVES {
        save(project, number);
        times.push(cargo_test(project));
    }
    median(times)
}

fn cargo_lab_after_save(handout: &Path) -> f64 {
    time(&mut command("cargo", handout, &["lab", "help"]));
    let mut lab = command(handout.join("target/debug/tme-lab"), handout, &[]);
    let mut lab = lab.stdout(Stdio::piped()).spawn().expect("it was built");
    let mut screen = BufReader::new(lab.stdout.take().expect("it is piped"));
    let mut times = Vec::new();
    // The lower numbers were saved before, so their results are in the cache.
    for number in SAVES..2 * SAVES {
        wait_for("Watching", &mut screen);
        let start = Instant::now();
        save(handout, number);
        wait_for("Total: 20 / 20", &mut screen);
        times.push(start.elapsed().as_secs_f64());
    }
    lab.kill().expect("it is a child");
    lab.wait().expect("it is a child");
    median(times)
}

/// Reads up to the next line that begins with `start`.
fn wait_for(start: &str, screen: &mut impl BufRead) {
    for line in screen.lines() {
        if line.expect("it prints text").starts_with(start) {
            return;
        }
    }
    panic!("`cargo lab` ended before it printed `{start}`");
}
