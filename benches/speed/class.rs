//! An instructor's wait: `tme grade` beside bare `rustc` and beside `cargo test` in each submission.

use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::{command, plain, ratio, submissions, time, tme, write};

const MAIN: &str = "fn main() { expressions::calls::Functions::of::<Solution>().serve() }";
const NEW_CASE: &str =
    "[[group.case]]\nname = 'new'\ncall = 'eval_all [] {| 41 + 1 |}'\nexpect = 'Vint 42'\n";

/// A shared machine's speed drifts, so the two sides take turns, and their times are added up.
const ROUNDS: usize = 3;

pub fn hundred(work: &Path) {
    let class = |round: usize| submissions::class(&work.join(round.to_string()), 100, round);
    let (bare, files) = (Bare::new(work), class(0));
    prepare(work);
    let before = bare.compile(&files, jobs());
    let (cold, _) = grade(work, "0");
    let (mut rustc, mut new) = (Vec::new(), Vec::new());
    for round in 1..=ROUNDS {
        rustc.push(bare.compile(&class(round), jobs()));
        new.push(grade(work, &round.to_string()).0);
    }
    let mean = |times: &[f64]| times.iter().sum::<f64>() / times.len() as f64;
    ratio("100 new submissions, against rustc", mean(&new), mean(&rustc), 1.0);
    ratio("the same with an empty cache, and no `tme check`", cold, mean(&[before, rustc[0]]), 1.5);

    submissions::with_slips(&work.join("slips"), 100, ROUNDS + 1);
    let (last, new) = (new[ROUNDS - 1], mean(&new));
    ratio("100 that each need a repair, against 100 clean ones", grade(work, "slips").0, last, 2.5);
    ratio("nothing changed, against the first time", grade(work, "1").0, new, 1.0 / 20.0);
    write(&work.join("out/adjustments.toml"), "student.wrong-00001.reason = 'seen'\ndrop = ['q9/atoms']");
    ratio("only adjustments.toml changed", regrade(work, "1").0, new, 1.0 / 20.0);
    let cases = work.join("course/exercises/expressions/cases/q2.toml");
    write(&cases, fs::read_to_string(&cases).expect("a case file") + NEW_CASE);
    ratio("one case changed", grade(work, "1").0, new, 1.0 / 4.0);
}

pub fn against_cargo(work: &Path) {
    prepare(work);
    time(&mut tme(work, &["handout", "expressions", "handout"]));
    let files = submissions::class(&work.join("0"), 100, 0);
    ratio(
        "100 new submissions, against `cargo test` in each",
        grade(work, "0").0,
        cargo_loop(work, &files),
        1.0 / 6.0,
    );
}

pub fn thousand(work: &Path) {
    prepare(work);
    submissions::class(&work.join("warm"), 2, 99);
    grade(work, "warm");
    let [(before, few), (large, many), (after, _)] = [(100, 0), (1000, 1), (100, 2)].map(|(size, round)| {
        submissions::class(&work.join(round.to_string()), size, round);
        grade(work, &round.to_string())
    });
    ratio("1,000 new submissions, against 100", large, (before + after) / 2.0, 11.0);
    println!("the grader's own peak memory: {few} MB for 100, {many} MB for 1,000  (target: under 300)");
}

fn jobs() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// A new course, with seeds of its own.
fn prepare(work: &Path) {
    time(&mut tme(work, &["init", "course"]));
}

/// The seconds and megabytes that `tme grade` takes, with everything on. Its marks must be right.
fn grade(work: &Path, class: &str) -> (f64, u64) {
    let _ = fs::remove_dir_all(work.join("out"));
    regrade(work, class)
}

fn regrade(work: &Path, class: &str) -> (f64, u64) {
    let out = work.join("out");
    let (start, mut peak) = (Instant::now(), 0);
    let mut grade = tme(work, &["grade", "expressions", class, "--course=course", "--out=out"]);
    let mut grader = grade.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("tme starts");
    while grader.try_wait().expect("it is a child").is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", grader.id())).unwrap_or_default();
        let kib = status.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1);
        peak = peak.max(kib.and_then(|kib| kib.parse().ok()).unwrap_or(0));
        thread::sleep(Duration::from_millis(10));
    }
    let seconds = start.elapsed().as_secs_f64();
    assert!(grader.wait().is_ok_and(|status| status.success()));
    for row in fs::read_to_string(out.join("grades.csv")).expect("marks").lines().skip(1) {
        let status = if class == "slips" { ",\"partly built\"," } else { ",graded," };
        assert!(
            row.contains(status)
                && (class == "slips" || row.contains(",graded,20,") == row.starts_with("right")),
            "{row}"
        );
    }
    (seconds, peak * 1024 / 1_000_000)
}

/// The seconds that `jobs` threads take to do `work` on every file. It gets its thread's number.
fn in_parallel(files: &[PathBuf], jobs: usize, work: impl Fn(usize, &Path) + Sync) -> f64 {
    let (start, next) = (Instant::now(), AtomicUsize::new(0));
    let worker = |job: usize| {
        while let Some(file) = files.get(next.fetch_add(1, Relaxed)) {
            work(job, file);
        }
    };
    thread::scope(|scope| (0..jobs).for_each(|job| drop(scope.spawn(move || worker(job)))));
    start.elapsed().as_secs_f64()
}

/// The real `rustc`, past rustup's proxy, with its default options and the sheet's API built.
struct Bare {
    rustc: PathBuf,
    folder: PathBuf,
}

impl Bare {
    fn new(work: &Path) -> Bare {
        let sysroot = command("rustc", work, &["--print=sysroot"]).output().expect("rustc runs").stdout;
        let rustc = Path::new(String::from_utf8_lossy(&sysroot).trim()).join("bin/rustc");
        let bare = Bare { rustc, folder: work.join("bare") };
        time(&mut tme(&work.join("first"), &["handout", "expressions", "handout"]));
        for (name, root) in [("tme_runtime", "runner/src/runtime/root.rs"), ("expressions", "api/lib.rs")] {
            let root = format!("{}/first/handout/.tme/{root}", work.display());
            bare.run(&["-O", "--crate-type=rlib", "--crate-name", name, "--extern=tme_runtime", &root]);
        }
        bare
    }

    fn run(&self, arguments: &[&str]) {
        time(
            command(&self.rustc, &self.folder, &["--edition=2024", "--cap-lints=allow", "-L."])
                .args(arguments),
        );
    }

    fn compile(&self, files: &[PathBuf], jobs: usize) -> f64 {
        in_parallel(files, jobs, |job, file| {
            let root = format!("job{job}.rs");
            write(&self.folder.join(&root), fs::read_to_string(file).expect("a submission") + MAIN);
            self.run(&["--extern=expressions", &root]);
        })
    }
}

/// Each submission is a project of its own, and each thread has a warm target folder.
fn cargo_loop(work: &Path, files: &[PathBuf]) -> f64 {
    let template = work.join("plain");
    plain::project(&template, &work.join("handout"));
    let test = |job: usize, name: &Path, source: &Path| {
        let project = work.join("projects").join(name);
        for file in ["Cargo.toml", "tests/cases.rs"] {
            write(&project.join(file), fs::read(template.join(file)).expect("the project"));
        }
        write(&project.join("src/lib.rs"), fs::read(source).expect("a submission"));
        let mut cargo = command("cargo", &project, &["test", "--offline"]);
        let output =
            cargo.env("CARGO_TARGET_DIR", work.join(format!("target{job}"))).output().expect("cargo runs");
        assert!(String::from_utf8_lossy(&output.stdout).contains("running 200 tests"), "{output:?}");
    };
    (0..jobs()).for_each(|job| test(job, "warm".as_ref(), &files[0]));
    in_parallel(files, jobs(), |job, file| test(job, file.file_stem().expect("a name").as_ref(), file))
}
