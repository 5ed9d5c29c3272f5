//! `tme grade` as a command.

use crate::world::*;

fn class() -> World {
    let world = World::new();
    world.write("class/right.rs", SOLUTION);
    world.write("class/starter/src/lib.rs", STARTER);
    world.write("class/broken.rs", "fn f( {");
    world.write(
        "class/overflows.rs",
        evaluating("if let Ou(..) = e { println!(\"or\"); return Self::eval_all(env, e) }"),
    );
    world
}

#[test]
fn results_do_not_depend_on_jobs_or_place() {
    let (one, other) = (class(), class());
    let table = one.tme(&["grade", "expressions", "class", "--jobs=1", "--out=out"]).ok();
    let json = other.tme(&["grade", "expressions", "class", "--jobs=5", "--format=json"]).ok();
    assert_eq!(one.read("out/results.json"), json);
    insta::assert_snapshot!("class-table", table);
}

#[test]
fn fail_under_sets_the_exit_code() {
    let world = class();
    for (path, mark, code) in
        [("class/right.rs", "20", 0), ("class/right.rs", "20.5", 1), ("class", "0.5", 1), ("class", "NaN", 2)]
    {
        assert_eq!(world.tme(&["grade", "expressions", path, "--fail-under", mark]).code, code);
    }
}

#[test]
fn colour_is_for_terminals() {
    let world = class();
    let coloured = |variables: &[(&str, &str)]| {
        run(world.command(&["grade", "expressions", "class/right.rs"]).envs(variables.to_vec()))
            .ok()
            .contains('\x1b')
    };
    assert!(!coloured(&[]));
    assert!(coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn without_rustc_there_are_no_marks() {
    let world = class();
    let mut command = world.command(&["grade", "expressions", "class", "--out=out"]);
    run(command.env("PATH", "").env_remove("RUSTC")).refused(&["cannot run `rustc`", "install Rust"]);
    assert!(!world.path("out").exists());
}

#[test]
fn wrong_usage_names_its_cause() {
    let world = class();
    world.tme(&["grade", "expresions", "class"]).refused(&["did you mean `expressions`?"]);
    world.tme(&["grade", "expressions", "nowhere"]).refused(&["cannot read nowhere"]);
    world.tme(&["grade", "expressions", "class", "--course=class"]).refused(&["class is not a course"]);
}
