//! A student's wait: for the first build, and after each save.

use std::path::Path;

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
    let saved = |project: &Path| {
        median(9, |save| {
            write(
                &project.join("src/lib.rs"),
                SOLUTION.replace("integer overflow", &format!("overflow {save}")),
            );
            test(project)
        })
    };
    ratio("from a save to results, against 200 #[test]s", saved(&handout), saved(&plain), 0.5);
}
