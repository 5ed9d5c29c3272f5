//! The cache changes how long a run takes, and nothing else.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

use crate::world::*;

fn class() -> World {
    let world = World::sums();
    let bodies = ["*n", "n.abs()", "{ println!(\"{n}\"); 100 / (n - 7) }", "Self::eval(e)", "nonsense"];
    for (number, body) in bodies.iter().enumerate() {
        world.write(
            &format!("class/{number}.rs"),
            edited(&world.read("reference/sums/solution.rs"), "*n", body),
        );
    }
    world
}

/// With a cache of its own.
fn grade(world: &World) -> Command {
    let mut command = world.command(&["grade", "sums", "class", "--format=json"]);
    command.env("TME_CACHE_DIR", world.path("cache"));
    command
}

fn entries(world: &World) -> Vec<PathBuf> {
    fs::read_dir(world.path("cache/entries")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn shared_damaged_or_absent_it_gives_the_same_bytes() {
    let world = class();
    let expected = run(grade(&world).arg("--no-cache")).ok();
    assert!(!world.path("cache").exists());
    let together = [(); 2].map(|()| grade(&world).stdout(Stdio::piped()).spawn().unwrap());
    for grader in together {
        assert_eq!(grader.wait_with_output().unwrap().stdout, expected.as_bytes());
    }
    assert_eq!(run(&mut grade(&world)).ok(), expected);

    let (paths, mut previous) = (entries(&world), Vec::new());
    for (number, path) in paths.iter().enumerate() {
        let bytes = fs::read(path).unwrap();
        let flipped = [&[bytes[0] ^ 1], &bytes[1..]].concat();
        fs::write(path, [&flipped, &bytes[..bytes.len() / 2], &previous][number % 3]).unwrap();
        previous = bytes;
    }
    assert_eq!(run(&mut grade(&world)).ok(), expected);
}

/// A class, and a `rustc` that logs each compilation and has no other for tme to go to directly.
fn logged_class() -> World {
    let world = class();
    let real = run(Command::new("rustc").arg("--print=sysroot")).ok();
    let script = format!(
        "#!/bin/sh\ncase $1 in --print*) echo /none; exit;; -vV) cat {0}/version;; *) echo >>{0}/log;; esac\nexec {1}/bin/rustc \"$@\"",
        world.path("").display(),
        real.trim()
    );
    world.write("script", script);
    world.write("version", "1");
    run(Command::new("install").args(["script", "rustc"]).current_dir(world.path(""))).ok();
    world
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
    while world.read("log").len() < 7 && grader.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(5));
    }
    grader.kill().unwrap();
    grader.wait().unwrap();
    let (resumed, compiled) = (run(&mut grade_logged(&world)).ok(), world.read("log").len());
    assert_eq!(resumed, run(grade_logged(&world).arg("--no-cache")).ok());
    assert!(compiled + 6 <= world.read("log").len());
}

#[test]
#[cfg(unix)]
fn each_change_is_seen_and_only_new_code_is_compiled() {
    let world = logged_class();
    let graded = || {
        let results = run(&mut grade_logged(&world)).json();
        (items(&results["submissions"]).take(2).map(score).collect::<Vec<_>>(), world.read("log").len())
    };
    let (marks, all) = graded();
    assert_eq!(marks, [20.0, 0.0]);
    assert_eq!(graded(), (vec![20.0, 0.0], 0));

    world.edit("exercises/sums/cases/q1.toml", "(-5))))'\nexpect = '-2'", "5)))'\nexpect = '8'");
    assert_eq!(graded(), (vec![20.0, 20.0], 0));

    // The same name, size and date.
    let date = fs::metadata(world.path("class/0.rs")).unwrap().modified().unwrap();
    world.edit("class/0.rs", "*n", "-n");
    fs::File::open(world.path("class/0.rs")).unwrap().set_modified(date).unwrap();
    assert_eq!(graded(), (vec![0.0, 20.0], 1));

    world.write("version", "2");
    assert_eq!(graded(), (vec![0.0, 20.0], all));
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
    let left = ["work/tme-killed", "work/mine/notes", "entries/notes"]
        .map(|file| world.path("cache").join(file).exists());
    assert_eq!(left, [false, true, true]);
    run(grade(&world).env("TME_CACHE_MIB", "big")).refused(&["TME_CACHE_MIB is `big`"]);
}

#[test]
fn a_report_that_is_not_kept_says_why() {
    let world = World::sums();
    let solution = world.read("reference/sums/solution.rs");
    for (body, reason) in [
        ("std::process::abort()", "Crash"),
        ("std::fs::read(\"\").unwrap().len() as i64", "PanicWithEffects"),
    ] {
        world.write("lib.rs", edited(&solution, "*n", body));
        let graded = run(world.command(&["grade", "sums", "lib.rs"]).env("TME_CACHE_LOG", "1"));
        assert_has(&graded.err, &[&format!("not cached: Report of \"lib\": {reason}")]);
    }
}
