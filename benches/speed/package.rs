//! A class whose sheet is a cargo package with 30 tests: `tme grade` beside `cargo test` in each submission.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::measure::{command, ratio, time, tme, write};

const SUBMISSIONS: usize = 100;
/// A shared machine's speed drifts, so the two sides take turns, and their times are added up.
const ROUNDS: usize = 2;
/// There are as many beside the code as in `tests/`.
const TESTS_IN_A_FILE: usize = 15;

const MANIFEST: &str = "[package]\nname = 'counting'\nversion = '0.1.0'\nedition = '2024'\n";
const ROOT: &str = "pub mod numbers;\npub mod words;\n";

const NUMBERS_HEAD: &str = "pub fn divisors(n: u32) -> Vec<u32>";
const WORDS_HEAD: &str = "pub fn tally(text: &str) -> std::collections::BTreeMap<String, usize>";
const WORDS_BODY: &str = "let mut counts = std::collections::BTreeMap::new();
    for word in text.split_whitespace() {
        *counts.entry(word.to_lowercase()).or_default() += 1;
    }
    counts";

pub fn against_cargo(work: &Path) {
    write_course(&work.join("course"));
    // Both sides have seen one submission before they are timed.
    let first = write_class(work, "first", 0..1);
    grade(work, "first");
    cargo_test_each(work, &first);

    let mut ours = 0.0;
    let mut theirs = 0.0;
    for round in 1..=ROUNDS {
        let class = format!("class{round}");
        let packages = write_class(work, &class, round * SUBMISSIONS..(round + 1) * SUBMISSIONS);
        ours += grade(work, &class);
        require_the_right_marks(work);
        theirs += cargo_test_each(work, &packages);
    }
    let rounds = ROUNDS as f64;
    ratio("100 packages of 30 tests, against `cargo test` in each", ours / rounds, theirs / rounds, 0.5);
}

fn write_course(course: &Path) {
    write_package(&course.join("exercises/counting/starter"), "todo!()", "todo!()");
    write_package(&course.join("reference/counting/solution"), &numbers_body(0), WORDS_BODY);
}

/// Each submission has a number that no other has.
fn write_class(work: &Path, class: &str, numbers: std::ops::Range<usize>) -> Vec<PathBuf> {
    let mut packages = Vec::new();
    for number in numbers {
        let package = work.join(class).join(format!("student{number}"));
        write_package(&package, &numbers_body(number), WORDS_BODY);
        packages.push(package);
    }
    packages
}

/// No two are alike in their code, and those with an odd `number` forget the divisors from 10 up.
fn numbers_body(number: usize) -> String {
    let bound = if number.is_multiple_of(2) { "u32::MAX" } else { "10" };
    format!("assert!(n < 1000 + {number});\n    (1..=n).filter(|d| n % d == 0 && *d < {bound}).collect()")
}

fn write_package(folder: &Path, numbers_body: &str, words_body: &str) {
    write(&folder.join("Cargo.toml"), MANIFEST);
    write(&folder.join("src/lib.rs"), ROOT);
    write(
        &folder.join("src/numbers.rs"),
        format!("{NUMBERS_HEAD} {{\n    {numbers_body}\n}}\n{}", unit_tests()),
    );
    write(&folder.join("src/words.rs"), format!("{WORDS_HEAD} {{\n    {words_body}\n}}\n"));
    write(&folder.join("tests/words.rs"), integration_tests());
}

fn unit_tests() -> String {
    let mut tests = String::new();
    for n in 1..=TESTS_IN_A_FILE {
        let divisors: Vec<usize> = (1..=n).filter(|divisor| n.is_multiple_of(*divisor)).collect();
        tests += &format!("#[test]\nfn of_{n}() {{ assert_eq!(super::divisors({n}), {divisors:?}); }}\n");
    }
    format!("#[cfg(test)]\nmod tests {{\n{tests}}}\n")
}

fn integration_tests() -> String {
    let mut tests = "use counting::words::tally;\n".to_owned();
    for n in 1..=TESTS_IN_A_FILE {
        let text = "One two ".repeat(n);
        tests += &format!("#[test]\nfn times_{n}() {{ assert_eq!(tally({text:?})[\"one\"], {n}); }}\n");
    }
    tests
}

/// With the sandbox, and all the files of `--out`.
fn grade(work: &Path, class: &str) -> f64 {
    let _ = fs::remove_dir_all(work.join("out"));
    time(&mut tme(work, &["grade", "counting", class, "--course", "course", "--out", "out"]))
}

/// A wrong submission fails the tests of 10 to 15, which are six of the thirty.
fn require_the_right_marks(work: &Path) {
    let json = fs::read(work.join("out/results.json")).expect("the results");
    let results: serde_json::Value = serde_json::from_slice(&json).expect("it is JSON");
    let rows = results["submissions"].as_array().expect("the rows");
    for mark in [20, 16] {
        assert_eq!(rows.iter().filter(|row| row["score"] == mark).count(), SUBMISSIONS / 2);
    }
}

/// One after the other, since cargo locks the target folder that they share. Each uses all the processors.
fn cargo_test_each(work: &Path, packages: &[PathBuf]) -> f64 {
    let start = Instant::now();
    for package in packages {
        // Cargo tells by the dates whether the shared folder holds the build of these files.
        write(&package.join("src/lib.rs"), ROOT);
        let mut cargo = command("cargo", package, &["test", "--offline", "--no-fail-fast"]);
        let output = cargo.env("CARGO_TARGET_DIR", work.join("target")).output().expect("cargo runs");
        let stdout = String::from_utf8_lossy(&output.stdout);
        assert_eq!(stdout.matches(&format!("running {TESTS_IN_A_FILE} tests")).count(), 2, "{output:?}");
    }
    start.elapsed().as_secs_f64()
}
