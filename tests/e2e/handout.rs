//! What a handout holds.

use std::collections::BTreeSet;

use crate::lab::course;
use crate::world::*;

#[test]
fn nothing_private_is_in_a_handout() {
    let world = course();
    world.edit("reference/expressions/solution.rs", "expected {kind}", "MARKER {kind}");
    world.edit("reference/expressions/mistakes.toml", "replace = \"", "replace = \"/* MARKER */");
    world.write("reference/expressions/seed.toml", "seed = 918273645");
    let hidden = "question = 'q2'\n[[group]]\nname = 'division'\n[[group.case]]\nname = 'MARKER'\ncall = 'eval_all [] {| aMARKER |}'\nexpect = 'Error _'";
    world.write("reference/expressions/hidden/more.toml", hidden);
    world.tme(&["handout", "expressions", "lab"]).ok();
    let files = walkdir::WalkDir::new(world.path("lab"))
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file());
    let all = String::from_iter(files.map(|entry| std::fs::read_to_string(entry.path()).unwrap()));
    assert_has(&all, &["dynamic-scope", "closure outlives its let"]);
    for secret in ["MARKER", "918273645", "unless_overflow", REPOSITORY, world.path("").to_str().unwrap()] {
        assert!(!all.contains(secret), "{secret}");
    }
}

#[test]
fn update_keeps_the_students_files() {
    let world = course();
    let extra = "exercises/expressions/cases/old.txt";
    world.write(extra, "old");
    world.tme(&["handout", "expressions", "lab"]).ok();
    let own = ["lab/src/lib.rs", "lab/src/more.rs", "lab/notes.md", "lab/sheet/cases/mine.toml"];
    own.iter().for_each(|path| world.write(path, "mine"));
    world.tme(&["handout", "expressions", "lab"]).refused(&["not empty", "--update"]);
    world.tme(&["handout", "expressions", "exercises", "--update"]).refused(&["is not a handout"]);

    std::fs::remove_file(world.path(extra)).unwrap();
    world.write("exercises/expressions/statement.md", "New");
    world.tme(&["handout", "expressions", "lab", "--update"]).ok();
    assert_eq!(own.map(|path| world.read(path)), ["mine"; 4]);
    assert_eq!(world.read("lab/README.md"), "New");
    assert!(!world.path("lab/sheet/cases/old.txt").exists());

    world.write("lab/sheet/cases/q1.toml", "with a case of mine");
    assert_has(
        &world.tme(&["handout", "expressions", "lab", "--update", "--lang=fr"]).err,
        &[".tme/replaced/", "cases/q1.toml"],
    );
    assert_eq!(world.read("lab/.tme/replaced/cases/q1.toml"), "with a case of mine");
    world.tme(&["handout", "expressions", "lab", "--update"]).ok();
    assert_has(&world.read("lab/README.md"), &["## Comment rendre votre travail", "expressions.zip"]);
}

#[test]
fn the_handout_locks_the_versions_that_are_tested_here() {
    let packages = |path| {
        let lock: toml::Table = std::fs::read_to_string(repository(path)).unwrap().parse().unwrap();
        lock["package"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|package| Some(package.get("checksum")?.to_string()))
            .collect::<BTreeSet<_>>()
    };
    assert!(packages("templates/handout/Cargo.lock.in").is_subset(&packages("Cargo.lock")));
}

#[test]
fn init_writes_a_course_with_its_own_seed() {
    let world = World::new();
    let seeds = ["one", "two"].map(|course| {
        world.tme(&["init", course]).ok();
        world.read(&format!("{course}/reference/expressions/seed.toml"))
    });
    assert_ne!(seeds[0], seeds[1]);
    assert_has(&world.read("one/scripts/slurm-grade"), &["sbatch"]);
    assert_has(
        &(world.read("one/.gitlab-ci.yml") + &world.read("one/.github/workflows/check.yml")),
        &["- tme check", "run: tme check"],
    );
    assert_has(
        &world.tme(&["grade", "expressions", "--course=one", "one/reference/expressions/solution.rs"]).ok(),
        &["20 / 20"],
    );
    world.tme(&["init", "one"]).refused(&["not empty"]);
}
