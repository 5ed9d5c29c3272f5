//! An instructor's wait: `tme grade` beside bare `rustc` and beside `cargo test` in each submission.

use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::baseline::{self, BareRustc};
use crate::measure::{mean, ratio, time, tme, write};
use crate::submissions;

const NEW_CASE: &str =
    "[[group.case]]\nname = 'new'\ncall = 'eval_all [] {| 41 + 1 |}'\nexpect = 'Vint 42'\n";

/// A shared machine's speed drifts, so the two sides take turns, and their times are added up.
const ROUNDS: usize = 3;

/// The folder of the class in which no submission compiles as it is.
const SLIPS: &str = "slips";

/// What one run of `tme grade` takes.
struct Cost {
    seconds: f64,
    megabytes: u64,
}

pub fn hundred(work: &Path) {
    let bare = BareRustc::new(work);
    let first_class = new_class(work, 100, 0);
    new_course(work);
    let rustc_before = bare.compile(&first_class);
    let cold = grade(work, "0").seconds;
    let mut rustc_times = Vec::new();
    let mut tme_times = Vec::new();
    for round in 1..=ROUNDS {
        let class = new_class(work, 100, round);
        rustc_times.push(bare.compile(&class));
        tme_times.push(grade(work, &round.to_string()).seconds);
    }
    ratio("100 new submissions, against rustc", mean(&tme_times), mean(&rustc_times), 1.15);
    let rustc_around_cold = mean(&[rustc_before, rustc_times[0]]);
    ratio("the same with an empty cache, and no `tme check`", cold, rustc_around_cold, 1.6);

    submissions::with_slips(&work.join(SLIPS), 100, ROUNDS + 1);
    let repaired = grade(work, SLIPS).seconds;
    ratio("100 that each need a repair, against 100 clean ones", repaired, tme_times[ROUNDS - 1], 2.5);
    grade_again(work, mean(&tme_times));
}

/// Grades a class that took `first_time` seconds again, after ever larger changes.
fn grade_again(work: &Path, first_time: f64) {
    ratio("nothing changed, against the first time", grade(work, "1").seconds, first_time, 1.0 / 20.0);

    write(&work.join("out/adjustments.toml"), "student.wrong-00001.reason = 'seen'\ndrop = ['q9/atoms']");
    ratio("only adjustments.toml changed", regrade(work, "1").seconds, first_time, 1.0 / 20.0);

    let cases = work.join("course/exercises/expressions/cases/q2.toml");
    write(&cases, fs::read_to_string(&cases).expect("a case file") + NEW_CASE);
    ratio("one case changed", grade(work, "1").seconds, first_time, 1.0 / 4.0);
}

pub fn against_cargo(work: &Path) {
    new_course(work);
    time(&mut tme(work, &["handout", "expressions", "handout"]));
    warm_cache(work);
    let files = new_class(work, 100, 0);
    let ours = grade(work, "0").seconds;
    let theirs = baseline::cargo_test_each(work, &files);
    ratio("100 new submissions, against `cargo test` in each", ours, theirs, 1.0 / 6.0);
}

pub fn thousand(work: &Path) {
    new_course(work);
    warm_cache(work);
    let grade_new_class = |size: usize, round: usize| {
        new_class(work, size, round);
        grade(work, &round.to_string())
    };
    let before = grade_new_class(100, 0);
    let large = grade_new_class(1000, 1);
    let after = grade_new_class(100, 2);
    ratio("1,000 new submissions, against 100", large.seconds, mean(&[before.seconds, after.seconds]), 11.0);
    println!(
        "the grader's own peak memory: {} MB for 100, {} MB for 1,000  (target: under 300)",
        before.megabytes, large.megabytes
    );
}

/// A new course, with seeds of its own.
fn new_course(work: &Path) {
    time(&mut tme(work, &["init", "course"]));
}

/// Grades two submissions, so that the cache holds all that the sheet needs.
fn warm_cache(work: &Path) {
    submissions::class(&work.join("warm"), 2, 99);
    grade(work, "warm");
}

/// A class, in a folder that is named after its round.
fn new_class(work: &Path, size: usize, round: usize) -> Vec<PathBuf> {
    submissions::class(&work.join(round.to_string()), size, round)
}

/// Runs `tme grade` with everything on, into an empty folder.
fn grade(work: &Path, class: &str) -> Cost {
    let _ = fs::remove_dir_all(work.join("out"));
    regrade(work, class)
}

/// Runs `tme grade` over the last results. Its marks must be right.
fn regrade(work: &Path, class: &str) -> Cost {
    let start = Instant::now();
    let mut command = tme(work, &["grade", "expressions", class, "--course=course", "--out=out"]);
    let mut grader = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("tme starts");
    let mut peak_kib = 0;
    while grader.try_wait().expect("it is a child").is_none() {
        if let Some(kib) = peak_memory_kib(grader.id()) {
            peak_kib = peak_kib.max(kib);
        }
        thread::sleep(Duration::from_millis(10));
    }
    let seconds = start.elapsed().as_secs_f64();
    assert!(grader.wait().expect("it is a child").success());
    check_marks(work, class);
    Cost { seconds, megabytes: peak_kib * 1024 / 1_000_000 }
}

/// The most memory that a running process has held, where Linux tells.
fn peak_memory_kib(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let (_, after_label) = status.split_once("VmHWM:")?;
    after_label.split_whitespace().next()?.parse().ok()
}

fn check_marks(work: &Path, class: &str) {
    let grades = fs::read_to_string(work.join("out/grades.csv")).expect("marks");
    for row in grades.lines().skip(1) {
        if class == SLIPS {
            assert!(row.contains(",\"partly built\","), "{row}");
        } else {
            assert!(row.contains(",graded,"), "{row}");
            let has_full_marks = row.contains(",graded,20,");
            assert_eq!(has_full_marks, row.starts_with("right"), "{row}");
        }
    }
}
