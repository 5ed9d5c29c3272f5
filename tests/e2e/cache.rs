//! The cache changes how long a run takes, and nothing else.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

use walkdir::WalkDir;

use crate::world::*;

fn class() -> World {
    let world = World::sums();
    let bodies = ["*n", "n.abs()", "{ println!(\"{n}\"); 100 / (n - 7) }", "Self::eval(e)", "nonsense"];
    let solution = world.read("reference/sums/solution.rs");
    for (number, body) in bodies.iter().enumerate() {
        world.write(&format!("class/{number}.rs"), edited(&solution, "*n", body));
    }
    world
}

/// The command that grades the class, with a cache of its own.
fn grade(world: &World) -> Command {
    let mut command = world.command(&["grade", "sums", "class", "--format=json"]);
    command.env("TME_CACHE_DIR", world.path("cache"));
    command
}

fn entries(world: &World) -> Vec<PathBuf> {
    let walk = WalkDir::new(world.path("cache/entries")).min_depth(1);
    walk.into_iter().map(|entry| entry.unwrap().into_path()).collect()
}

/// Damages each entry in one of three ways: a bit is flipped, it is cut short, or it holds another entry.
fn damage_entries(world: &World) {
    let mut previous = Vec::new();
    for (number, path) in entries(world).iter().enumerate() {
        let original = fs::read(path).unwrap();
        let mut damaged = original.clone();
        match number % 3 {
            0 => damaged[0] ^= 1,
            1 => damaged.truncate(original.len() / 2),
            _ => damaged = previous,
        }
        fs::write(path, damaged).unwrap();
        previous = original;
    }
}

#[test]
fn shared_damaged_or_absent_it_gives_the_same_bytes() {
    let world = class();
    let expected = run(grade(&world).arg("--no-cache")).ok();
    assert!(!world.path("cache").exists());
    let first = grade(&world).stdout(Stdio::piped()).spawn().unwrap();
    let second = grade(&world).stdout(Stdio::piped()).spawn().unwrap();
    for grader in [first, second] {
        assert_eq!(grader.wait_with_output().unwrap().stdout, expected.as_bytes());
    }
    assert_eq!(run(&mut grade(&world)).ok(), expected);

    damage_entries(&world);
    assert_eq!(run(&mut grade(&world)).ok(), expected);
}

/// A class, and a `rustc` that logs each compilation. It names a sysroot that does not exist, so that tme
/// cannot go past it to the real one.
fn logged_class() -> World {
    let world = class();
    let sysroot = run(Command::new("rustc").arg("--print=sysroot")).ok();
    let sysroot = sysroot.trim();
    let folder = world.path("").display().to_string();
    let script = format!(
        r#"#!/bin/sh
        case $1 in
            --print*) echo /none; exit;;
            -vV) cat {folder}/version;;
            *) echo >>{folder}/log;;
        esac
        exec {sysroot}/bin/rustc "$@"
        "#
    );
    world.write("script", script);
    world.write("version", "1");
    run(Command::new("install").args(["script", "rustc"]).current_dir(world.path(""))).ok();
    world
}

/// How many times rustc has compiled since the last `grade_logged`. It logs one byte each time.
fn compilations(world: &World) -> usize {
    world.read("log").len()
}

fn grade_logged(world: &World) -> Command {
    world.write("log", "");
    let mut command = grade(world);
    command.args(["--no-sandbox", "--jobs=1"]).env("RUSTC", world.path("rustc"));
    command
}

#[test]
#[cfg(unix)]
fn a_killed_batch_resumes() {
    let world = logged_class();
    let mut grader = grade_logged(&world).stdout(Stdio::null()).spawn().unwrap();
    // The runtime, the API, the teacher and three submissions; then the fourth starts.
    while compilations(&world) < 7 && grader.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(5));
    }
    grader.kill().unwrap();
    grader.wait().unwrap();
    let resumed = run(&mut grade_logged(&world)).ok();
    let compiled_to_resume = compilations(&world);
    assert_eq!(resumed, run(grade_logged(&world).arg("--no-cache")).ok());
    assert!(compiled_to_resume + 6 <= compilations(&world));
}

#[test]
#[cfg(unix)]
fn each_change_is_seen_and_only_new_code_is_compiled() {
    let world = logged_class();
    let first_two_marks = || -> Vec<f64> {
        let results = run(&mut grade_logged(&world)).json();
        items(&results["submissions"]).take(2).map(score).collect()
    };
    assert_eq!(first_two_marks(), [20.0, 0.0]);
    let all = compilations(&world);
    assert_eq!(first_two_marks(), [20.0, 0.0]);
    assert_eq!(compilations(&world), 0);

    world.edit("exercises/sums/cases/q1.toml", "(-5))))'\nexpect = '-2'", "5)))'\nexpect = '8'");
    assert_eq!(first_two_marks(), [20.0, 20.0]);
    assert_eq!(compilations(&world), 0);

    // The file keeps its name, its size and its date.
    let date = fs::metadata(world.path("class/0.rs")).unwrap().modified().unwrap();
    world.edit("class/0.rs", "*n", "-n");
    fs::File::open(world.path("class/0.rs")).unwrap().set_modified(date).unwrap();
    assert_eq!(first_two_marks(), [0.0, 20.0]);
    assert_eq!(compilations(&world), 1);

    world.write("version", "2");
    assert_eq!(first_two_marks(), [0.0, 20.0]);
    assert_eq!(compilations(&world), all);
}

#[test]
fn a_new_limit_is_not_answered_from_the_old_one() {
    let world = World::sums();
    let hungry = "{ std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)); *n }";
    world.write("lib.rs", edited(&world.read("reference/sums/solution.rs"), "*n", hungry));
    assert_has(&world.tme(&["grade", "sums", "lib.rs"]).ok(), &["lib: 20 / 20"]);
    world.edit("exercises/sums/sheet.toml", "[[question]]", "[limits]\nmemory_mib = 4\n[[question]]");
    assert_has(&world.tme(&["grade", "sums", "lib.rs"]).ok(), &["memory limit"]);
}

#[test]
fn its_size_is_bounded_and_only_its_own_files_are_removed() {
    let world = class();
    for file in ["cache/work/tme-killed/program", "cache/work/mine/notes", "cache/entries/notes"] {
        world.write(file, "");
        let long_ago = SystemTime::now() - Duration::from_secs(3 * 86400);
        fs::File::open(world.path(file).parent().unwrap()).unwrap().set_modified(long_ago).unwrap();
    }
    let results = run(grade(&world).env("TME_CACHE_MIB", "1")).ok();
    assert_eq!(results, world.tme(&["grade", "sums", "class", "--format=json"]).ok());
    let size: u64 = entries(&world).iter().map(|path| fs::metadata(path).unwrap().len()).sum();
    assert!((1..=1 << 20).contains(&size), "{size}");
    assert!(!world.path("cache/work/tme-killed").exists());
    assert!(world.path("cache/work/mine/notes").exists());
    assert!(world.path("cache/entries/notes").exists());
    run(grade(&world).env("TME_CACHE_MIB", "big")).refused(&["TME_CACHE_MIB is `big`"]);
}

#[test]
fn a_report_that_is_not_kept_says_why() {
    let world = World::sums();
    let solution = world.read("reference/sums/solution.rs");
    let cases = [
        ("std::process::abort()", "Crash"),
        ("std::fs::read(\"\").unwrap().len() as i64", "PanicWithEffects"),
    ];
    for (body, reason) in cases {
        world.write("lib.rs", edited(&solution, "*n", body));
        let graded = run(world.command(&["grade", "sums", "lib.rs"]).env("TME_CACHE_LOG", "1"));
        assert_has(&graded.err, &[&format!("not cached: Report of \"lib\": {reason}")]);
    }
}
