//! The handouts that are the sheet's own package.

use std::fs;

use super::{Lab, files_under};
use crate::world::*;

const STARTER: &str = "exercises/shapes/starter";
const MANIFEST: &str = r#"# The teacher's comment.
[package]
name = "shapes"
version = "0.1.0"
edition = "2021"

[dependencies]
units = { path = "units" }

[lints.clippy]
pedantic = { level = "deny", priority = -1 }
unwrap_used = "forbid"
expect_used = "forbid"
"#;
const AREA: &str = "#[must_use]
pub fn square(side: u32) -> u32 {
    todo!(\"{side}\")
}

#[cfg(test)]
mod tests {
    #[test]
    fn three() {
        assert_eq!(super::square(3), 9);
    }
}
";
const MAIN: &str = "fn main() {\n    println!(\"{}\", shapes::area::square(4));\n}\n";
const CASES: &str = r#"question = "q1"

[[group]]
name = "areas"
points = 6
tests = ["area::tests::*", "api::unit", "secret_file::*"]

[[group]]
name = "unseen"
points = 4
tests = ["secret_file::secret_name"]

[[group]]
name = "program"
points = 4
[[group.case]]
name = "four"
stdout = "16\n"

[[group]]
name = "calls"
points = 4
[[group.case]]
name = "five"
call = "area::square(5)"
expect = "25"

[[group]]
name = "style"
points = 2
lints = ["clippy", "rustfmt"]
"#;

fn solved_area() -> String {
    edited(AREA, "todo!(\"{side}\")", "side * side * units::ONE")
}

/// A package with a crate, a program, tests in `src/` and in `tests/`, and a hidden test. It has no case file.
fn shapes() -> World {
    let world = World::new();
    let write = |path: &str, text: &str| world.write(&format!("{STARTER}/{path}"), text);
    write("Cargo.toml", MANIFEST);
    write("units/Cargo.toml", "[package]\nname = \"units\"\nversion = \"0.1.0\"\nedition = \"2021\"\n");
    write("units/src/lib.rs", "pub const ONE: u32 = 1;\n");
    write(
        "src/lib.rs",
        "pub mod area;\n\n#[must_use]\npub fn cube(side: u32) -> u32 {\n    side * area::square(side)\n}\n",
    );
    write("src/area.rs", AREA);
    write("src/main.rs", MAIN);
    write("tests/api.rs", "#[test]\nfn unit() {\n    assert_eq!(shapes::area::square(1), 1);\n}\n");
    world.write("reference/shapes/solution/src/area.rs", solved_area() + "// SECRET\n");
    let hidden = "#[test] fn secret_name() { assert_eq!(shapes::area::square(2), 4); }";
    world.write("reference/shapes/hidden/tests/secret_file.rs", hidden);
    world.write("reference/shapes/hidden/data.txt", "SECRET");
    world
}

fn shapes_with_cases() -> World {
    let world = shapes();
    world.write("exercises/shapes/cases/q1.toml", CASES);
    world
}

/// A `starter.rs` whose `main` prints what `lines` counts.
fn tally(cases: &str) -> World {
    let starter = "fn lines(text: &str) -> usize { todo!(\"{text}\") }
        fn main() { println!(\"{}\", lines(&std::io::read_to_string(std::io::stdin()).unwrap())); }
        #[test] fn two() { assert_eq!(lines(\"a\\nb\\n\"), 2); }";
    let world = World::new();
    world.write("exercises/tally/starter.rs", starter);
    world.write("reference/tally/solution.rs", edited(starter, "todo!(\"{text}\")", "text.lines().count()"));
    world.write(
        "exercises/tally/cases/q1.toml",
        format!("question = 'q1'\n[[group]]\nname = 'all'\npoints = 20\n{cases}"),
    );
    world
}

fn names(world: &World, folder: &str) -> Vec<String> {
    let root = world.path(folder);
    let paths = files_under(&root);
    let mut names: Vec<String> =
        paths.iter().map(|path| path.strip_prefix(&root).unwrap().display().to_string()).collect();
    names.sort();
    names
}

#[test]
fn a_sheet_of_tests_is_handed_out_as_its_package() {
    let world = shapes();
    world.write(&format!("{STARTER}/README.md"), "The starter's own.");
    world.write("exercises/shapes/statement.md", "Squares.\n<!-- how to work -->");
    assert_has(&world.tme(&["handout", "shapes", "outer/lab"]).ok(), &["Students edit src/ and"]);

    let mut added = names(&world, "outer/lab");
    for name in names(&world, STARTER) {
        let mut text = world.read(&format!("{STARTER}/{name}"));
        if name == "Cargo.toml" {
            text += "\n[workspace]\n";
        }
        assert_eq!(world.read(&format!("outer/lab/{name}")), text);
        added.retain(|other| *other != name);
    }
    assert_eq!(
        added,
        [".github/workflows/tests.yml", ".gitignore", ".gitlab-ci.yml", ".tme-contents.txt", "SHEET.md"]
    );
    assert_has(&world.read("outer/lab/SHEET.md"), &["Squares.", "--include-ignored"]);

    world.write("outer/Cargo.toml", "[workspace]");
    let cargo_test = || {
        let mut command = std::process::Command::new("cargo");
        run(command.args(["test", "--target-dir=target"]).current_dir(world.path("outer/lab")))
    };
    assert_has(&cargo_test().out, &["test area::tests::three ... FAILED"]);
    world.write("outer/lab/src/area.rs", solved_area());
    assert_has(&cargo_test().ok(), &["test area::tests::three ... ok", "test unit ... ok"]);
    assert_has(&world.tme(&["grade", "shapes", "outer/lab"]).ok(), &["20 / 20"]);
}

#[test]
fn a_starter_that_does_not_compile_is_handed_out() {
    for world in [shapes(), shapes_with_cases()] {
        world.edit(&format!("{STARTER}/src/area.rs"), "todo!(\"{side}\")", "side * sid");
        world.tme(&["handout", "shapes", "lab"]).ok();
        assert_has(&world.read("lab/src/area.rs"), &["side * sid\n"]);
    }
}

#[test]
fn nothing_hidden_or_solved_is_in_a_handout() {
    for world in [shapes(), shapes_with_cases()] {
        let manifest = format!("# SECRET\n{MANIFEST}\n[[test]]\nname = \"secret_file\"\n");
        world.write("reference/shapes/solution/Cargo.toml", manifest);
        world.tme(&["handout", "shapes", "lab"]).ok();
        let mut names = names(&world, "lab");
        names.retain(|name| !name.starts_with(".tme/runner/"));
        for name in names {
            let text = world.read(&format!("lab/{name}"));
            for secret in ["SECRET", "secret_", "side * side"] {
                // The kit holds a file as the list of its bytes.
                let bytes: Vec<String> = secret.bytes().map(|byte| byte.to_string()).collect();
                assert!(!text.contains(secret) && !text.contains(&bytes.join(",")), "{secret} in {name}");
            }
        }
    }
}

#[test]
fn the_manifest_and_the_lockfile_are_those_of_grading() {
    let world = shapes();
    world.write("reference/shapes/solution/Cargo.toml", MANIFEST);
    let lockfile = "version = 4\n[[package]]\nname = 'shapes'\nversion = '0.1.0'\n";
    world.write("reference/shapes/solution/Cargo.lock", lockfile);
    world.edit(&format!("{STARTER}/Cargo.toml"), "units = { path = \"units\" }", "");
    world.tme(&["handout", "shapes", "lab"]).ok();
    let manifest: toml::Table = world.read("lab/Cargo.toml").parse().unwrap();
    assert_eq!(manifest["dependencies"]["units"]["path"].as_str(), Some("units"));
    assert_eq!(world.read("lab/Cargo.lock"), lockfile);
}

#[test]
fn an_update_loses_no_work() {
    let world = shapes();
    world.write("exercises/shapes/statement.md", "<!-- how to work -->");
    for name in ["gone.txt", "gone_but_edited.txt", "src/moved.rs", "src/untouched.rs"] {
        world.write(&format!("{STARTER}/{name}"), "");
    }
    world.tme(&["handout", "shapes", "lab", "--lang=fr"]).ok();
    fs::remove_file(world.path("lab/src/moved.rs")).unwrap();
    let kept =
        ["src/area.rs", "src/moved/mod.rs", "tests/mine.rs", "gone_but_edited.txt", "units/src/lib.rs"];
    for name in kept {
        world.write(&format!("lab/{name}"), "mine");
    }

    fs::remove_file(world.path(&format!("{STARTER}/gone.txt"))).unwrap();
    fs::remove_file(world.path(&format!("{STARTER}/gone_but_edited.txt"))).unwrap();
    for version in ["first", "second"] {
        world.write("lab/tests/api.rs", version);
        for name in ["tests/api.rs", "src/area.rs", "src/untouched.rs"] {
            let path = format!("{STARTER}/{name}");
            world.write(&path, format!("{}// {version}\n", world.read(&path)));
        }
        let updated = world.tme(&["handout", "shapes", "lab", "--update"]);
        assert_has(&updated.err, &[".tme/replaced/", "tests/api.rs"]);
        // From here on, the handout has a runner.
        world.write("exercises/shapes/cases/q1.toml", CASES);
    }

    for name in kept {
        assert_eq!(world.read(&format!("lab/{name}")), "mine");
    }
    assert_eq!(world.read("lab/.tme/replaced/tests/api.rs"), "first");
    assert_eq!(world.read("lab/.tme/replaced/tests/api.rs.2"), "second");
    assert_has(&world.read("lab/tests/api.rs"), &["// second"]);
    assert_has(&world.read("lab/src/untouched.rs"), &["// second"]);
    assert_has(&world.read("lab/README.md"), &["Comment travailler", "cargo lab pack"]);
    for name in ["gone.txt", "src/moved.rs", ".tme-contents.txt"] {
        assert!(!world.path("lab").join(name).exists(), "{name}");
    }
}

#[test]
#[ignore = "slow"]
fn ordinary_commands_work_beside_the_runner() {
    let world = shapes_with_cases();
    let lab = Lab::new(&world, "shapes", &[]);
    assert!(lab.read("Cargo.toml").starts_with(MANIFEST));
    lab.write("src/area.rs", solved_area());
    assert_eq!(lab.cargo(&["run"]).ok(), "16\n");
    lab.cargo(&["clippy", "--all-targets", "--", "-Dwarnings"]).ok();
    lab.cargo(&["fmt", "--check"]).ok();
    // This is how an editor runs one test.
    assert_has(&lab.cargo(&["test", "--lib", "--", "area::tests::three", "--exact"]).ok(), &["1 passed"]);
    assert_has(&lab.cargo(&["test", "--test=api"]).ok(), &["test unit ... ok"]);
    assert_eq!(lab.read("Cargo.lock").matches("[[package]]").count(), 2);

    assert_has(&lab.cargo(&["test", "clippy"]).ok(), &["style::clippy ... ok", "q1  1 of 1"]);

    let runners_lockfile = lab.read(".tme/Cargo.lock");
    assert_has(&lab.cargo(&["lab", "try", "cube(7)"]).ok(), &["343"]);
    assert_eq!(lab.read(".tme/Cargo.lock"), runners_lockfile);
    lab.write("src/notes.txt", "");
    let packed = lab.cargo(&["lab", "pack"]).ok();
    assert_has(&packed, &["Cargo.toml, src/area.rs, src/lib.rs, src/main.rs, src/notes.txt.", "16 / 16"]);
    assert_has(&world.tme(&["grade", "shapes", "shapes/shapes.zip"]).ok(), &["20 / 20"]);
    assert_has(&world.tme(&["grade", "shapes", "shapes"]).ok(), &["20 / 20"]);
}

#[test]
#[ignore = "slow"]
fn cargo_test_runs_every_case_and_each_test_once() {
    let world = shapes_with_cases();
    world.write(&format!("{STARTER}/tests/free.rs"), "#[test] fn uncounted() {}");
    let lab = Lab::new(&world, "shapes", &[]);
    let at_first = lab.cargo(&["test"]);
    assert_ne!(at_first.code, 0);
    assert_has(&at_first.out, &["free::uncounted ... ok", "4 failed", "Total: 0 / 16", "src/area.rs:3"]);

    // A failing test of the student's does not hide the sheet, and an edit to the teacher's changes nothing.
    let area = edited(&solved_area(), "(3), 9", "(3), 10") + "#[test] fn mine() { panic!(\"my own\") }";
    lab.write("src/area.rs", edited(&area, "side * side", "eprintln!(\"side {side}\"); side * side"));
    lab.write("tests/api.rs", lab.read("tests/api.rs") + "#[test] fn added() {}");
    lab.write("sheet/cases/mine.toml", "[[case]]\nname = 'wrong'\nstdout = '17'");
    let failing = run(lab.command("cargo", &["test"]).env("TME_JUNIT", "junit.xml"));
    assert_has(
        &failing.out,
        &["your own tests: 2 / 4", "my own", "own::mine::wrong ... FAILED", "Total: 14 / 16"],
    );
    assert_has(&lab.read("junit.xml"), &["areas", "program"]);
    let listed = lab.cargo(&["test", "--", "--list"]).ok();
    assert_eq!(listed.matches("three: test").count(), 1, "{listed}");
    assert_eq!(listed.matches("unit: test").count(), 1, "{listed}");

    assert_has(&lab.cargo(&["test", "--", "tests::three", "--nocapture"]).ok(), &["side 3", "ok. 1 passed"]);
    assert_has(&lab.cargo(&["test", "--", "--exact", "unit"]).ok(), &["api::unit ... ", "ok. 1 passed"]);
    assert_has(&lab.cargo(&["test", "zzz"]).err, &["No test matches `zzz`"]);
    assert_has(&lab.cargo(&["test", "q1"]).out, &["rustfmt would change this", "5 passed; 1 failed"]);
    lab.write("tests/apart.rs", "#[test] fn zzz() {}");
    assert_has(&lab.cargo(&["test", "zzz"]).ok(), &["test zzz ... ok"]);
}

#[test]
#[ignore = "slow"]
fn a_translated_file_of_tests_that_does_not_compile_is_reported_once() {
    let world = shapes_with_cases();
    let translated = "// Le carré unité.\n".to_owned() + &world.read(&format!("{STARTER}/tests/api.rs"));
    world.write(&format!("{STARTER}.fr/tests/api.rs"), &translated);
    let lab = Lab::new(&world, "shapes", &["--lang", "fr"]);
    assert_eq!(lab.read("tests/api.rs"), translated);
    lab.write("src/lib.rs", edited(&lab.read("src/lib.rs"), "pub mod area", "mod area"));
    lab.write("src/main.rs", "fn main() {}");
    let shown = lab.cargo(&["test"]).out;
    assert_eq!(shown.matches("error[E0603]").count(), 1, "{shown}");
}

#[test]
#[ignore = "slow"]
fn a_starter_with_a_main_can_be_run() {
    let world = tally("tests = ['two']\n[[group.case]]\nname = 'one'\nstdin = 'a'\nstdout = '1'");
    let lab = Lab::new(&world, "tally", &[]);
    lab.write("src/main.rs", edited(&lab.read("src/main.rs"), "todo!(\"{text}\")", "text.len()"));
    assert_eq!(lab.cargo(&["run"]).ok(), "0\n");
    let failing = lab.cargo(&["test"]).out;
    assert_has(&failing, &["src/main.rs:3", "1 passed; 1 failed"]);
    lab.cargo(&["lab", "try", "3"]).refused(&["`cargo run`"]);

    lab.write("src/main.rs", world.read("reference/tally/solution.rs"));
    assert_has(&lab.cargo(&["test"]).ok(), &["2 passed", "Total: 20 / 20"]);
    assert_has(&lab.cargo(&["lab", "pack"]).ok(), &["tally.zip, with src/main.rs."]);
    assert_has(&world.tme(&["grade", "tally", "tally/tally.zip"]).ok(), &["20 / 20"]);
}

#[test]
fn a_starter_of_one_file_with_only_tests_becomes_a_package() {
    let world = tally("tests = ['two']");
    assert_has(&world.tme(&["handout", "tally", "lab"]).ok(), &["Students edit src/main.rs"]);
    assert!(!world.path("lab/.tme").exists());
    world.write("lab/src/main.rs", world.read("reference/tally/solution.rs"));
    let mut command = std::process::Command::new("cargo");
    command.args(["test", "--target-dir=target"]).current_dir(world.path("lab"));
    assert_has(&run(&mut command).ok(), &["test two ... ok"]);
}
