//! Nothing is lost from `--out`.

use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use serde_json::Value;

use crate::world::*;

fn graded_class() -> World {
    let world = World::course();
    world.write("class/right.rs", SOLUTION);
    world.write("class/starter.rs", STARTER);
    world.write("late.rs", SOLUTION);
    world.tme(&["grade", "expressions", "class", "--out=out"]).ok();
    world
}

fn ids(world: &World) -> Vec<String> {
    let results: Value = serde_json::from_str(&world.read("out/results.json")).unwrap();
    items(&results["submissions"]).map(|report| report["id"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_late_submission_keeps_the_other_rows() {
    let world = graded_class();
    assert!(!world.tme(&["grade", "expressions", "late.rs", "--out=out"]).err.contains("other cases"));
    world.tme(&["grade", "expressions", "late.rs", "class", "--out=whole"]).ok();
    for file in ["results.json", "grades.csv", "report.html"] {
        assert_eq!(world.read(&format!("out/{file}")), world.read(&format!("whole/{file}")));
    }
    world.write("reference/expressions/seed.toml", "seed = 2");
    assert_has(
        &world.tme(&["grade", "expressions", "late.rs", "--out=out"]).err,
        &["other cases", "right, starter"],
    );
    assert_eq!(ids(&world), ["late", "right", "starter"]);
}

#[test]
fn results_that_cannot_be_read_are_not_overwritten() {
    let world = graded_class();
    let results = world.read("out/results.json");
    for (text, message) in [
        (results[..100].to_owned(), "is not a file of results"),
        (edited(&results, "\"format\": 1", "\"format\": 2"), "has format 2"),
        (edited(&results, "\"expressions\"", "\"other\""), "holds the results of `other`"),
    ] {
        world.write("out/results.json", &text);
        world.tme(&["grade", "expressions", "late.rs", "--out=out"]).refused(&[message]);
        assert_eq!(world.read("out/results.json"), text);
    }
}

#[test]
fn a_write_that_fails_leaves_the_earlier_files() {
    let world = graded_class();
    // As on a full disk, a write past 2 MiB fails. That is enough for a program, not for these results.
    world.edit("out/results.json", "\"file\": \"", &format!("\"file\": \"{}", "x".repeat(5 << 20)));
    world.grade(SOLUTION);
    let before = ["results.json", "grades.csv"].map(|file| world.read(&format!("out/{file}")));
    let script = "trap '' XFSZ; ulimit -f 4096; exec \"$0\" grade expressions lib.rs --out=out";
    let failed = run(Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_tme")])
        .current_dir(world.path(""))
        .env("TME_CACHE_DIR", cache()));
    assert_eq!(failed.code, 2, "{}", failed.err);
    assert_has(&failed.err, &["cannot write out/results.json"]);
    assert_eq!(["results.json", "grades.csv"].map(|file| world.read(&format!("out/{file}"))), before);
}

#[test]
#[cfg(target_os = "linux")]
fn killing_the_grader_leaves_results_whole_and_no_child() {
    let world = graded_class();
    world.edit("exercises/expressions/sheet.toml", "time_ms = 1000", "time_ms = 20000");
    world.write(
        "late.rs",
        always("std::fs::write(\"running\", \"\").unwrap(); loop {}", "todo!()", "todo!()"),
    );
    let state = |pid: &str| fs::read_to_string(format!("/proc/{pid}/stat")).unwrap_or_default();
    let eventually = |found: &dyn Fn() -> Option<String>| {
        (0..3000)
            .find_map(|_| {
                found().or_else(|| {
                    thread::sleep(Duration::from_millis(20));
                    None
                })
            })
            .expect("it never happened")
    };
    // Like Ctrl-C, the first ends it by default. A job in the background inherits SIGINT as ignored.
    for signal in ["-TERM", "-KILL"] {
        let mut grader = world
            .command(&["grade", "expressions", "late.rs", "--out=out"])
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        let id = grader.id().to_string();
        let child = eventually(&|| {
            let mut pids = fs::read_dir("/proc")
                .unwrap()
                .flatten()
                .map(|entry| entry.file_name().into_string().unwrap());
            pids.find(|pid| {
                state(pid).split(' ').nth(3) == Some(&id)
                    && fs::exists(format!("/proc/{pid}/cwd/running")).unwrap_or(false)
            })
        });
        run(Command::new("sh").args(["-c", "kill \"$0\" \"$1\"", signal, &id])).ok();
        grader.wait().unwrap();
        eventually(&|| state(&child).split(' ').nth(2).is_none_or(|state| state == "Z").then(String::new));
        assert_eq!(ids(&world), ["right", "starter"]);
    }
}
