//! A student's wait: for the first build, and after each save.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;
use std::time::Instant;

use crate::{SOLUTION, command, median, plain, ratio, time, tme, write};

const EMPTY: &str = "[package]\nname = 'empty'\nedition = '2024'\n[dependencies]\nlibtest-mimic = '0.8'\ntoml = '1'\n\
    serde = { version = '1', features = ['derive'] }\nsimilar = '3'\nwalkdir = '3'\n";

pub fn bench(work: &Path) {
    let [handout, plain, empty] = ["handout", "plain", "empty"].map(|name| work.join(name));
    time(&mut tme(work, &["handout", "expressions", "handout"]));
    write(&handout.join("src/lib.rs"), SOLUTION);
    plain::project(&plain, &handout);
    write(&empty.join("Cargo.toml"), EMPTY);
    write(&empty.join("src/lib.rs"), "");
    for project in [&handout, &empty] {
        time(&mut command("cargo", project, &["fetch"]));
    }

    let test = |project: &Path| time(&mut command("cargo", project, &["test"]));
    ratio("first `cargo test`, against an empty project", test(&handout), test(&empty), 1.5);
    test(&plain);
    let save = |project: &Path, number: usize| {
        write(
            &project.join("src/lib.rs"),
            SOLUTION.replace("integer overflow", &format!("overflow {number}")),
        );
    };
    let saved = |project: &Path| {
        median(9, |number| {
            save(project, number);
            test(project)
        })
    };
    let (ours, theirs) = (saved(&handout), saved(&plain));
    ratio("from a save to results, against 200 #[test]s", ours, theirs, 1.0);

    time(&mut command("cargo", &handout, &["lab", "help"]));
    let mut lab = command(handout.join("target/debug/lab"), &handout, &[])
        .stdout(Stdio::piped())
        .spawn()
        .expect("it was built");
    let mut lines = BufReader::new(lab.stdout.take().expect("it is piped")).lines().map_while(Result::ok);
    let mut wait_for = |start: &str| assert!(lines.any(|line| line.starts_with(start)));
    let watched = median(9, |number| {
        wait_for("Watching");
        let start = Instant::now();
        save(&handout, 100 + number);
        wait_for("Total: 20 / 20");
        start.elapsed().as_secs_f64()
    });
    lab.kill().and_then(|()| lab.wait()).expect("it is a child");
    ratio("the same in `cargo lab`", watched, theirs, 0.5);
}
