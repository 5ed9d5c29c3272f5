//! What a handout holds, and what `--update` does to it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::lab::{Lab, course, files_under};
use crate::world::*;

/// The text of each file under `folder`, by its path within it.
fn texts(folder: &Path) -> BTreeMap<PathBuf, String> {
    let mut texts = BTreeMap::new();
    for path in files_under(folder) {
        let name = path.strip_prefix(folder).unwrap().to_owned();
        texts.insert(name, fs::read_to_string(&path).unwrap());
    }
    texts
}

fn toml_file(path: &str) -> toml::Table {
    fs::read_to_string(repository(path)).unwrap().parse().unwrap()
}

#[test]
fn nothing_private_is_in_a_handout() {
    let world = course();
    world.edit("reference/expressions/solution.rs", "expected {kind}", "TELLTALE {kind}");
    world.edit("reference/expressions/mistakes.toml", "replace = \"", "replace = \"/* TELLTALE */");
    world.write("reference/expressions/seed.toml", "seed = 918273645");
    let hidden = "
        question = 'q2'
        [[group]]
        name = 'division'
        [[group.case]]
        name = 'TELLTALE'
        call = 'eval_all [] {| aTELLTALE |}'
        expect = 'Error _'";
    world.write("reference/expressions/hidden/more.toml", hidden);
    world.tme(&["handout", "expressions", "lab"]).ok();
    let all: String = texts(&world.path("lab")).into_values().collect();
    assert_has(&all, &["dynamic-scope", "closure outlives its let"]);
    for secret in ["TELLTALE", "918273645", "unless_overflow", REPOSITORY, world.path("").to_str().unwrap()] {
        assert!(!all.contains(secret), "{secret}");
    }
}

#[test]
#[ignore = "slow"]
fn a_handout_compiles_every_source_that_it_ships_without_a_warning() {
    let world = World::sums();
    let lab = Lab::new(&world, "sums", &[]);
    let built = lab.cargo(&["build", "--locked", "--package=tme-grader", "--lib"]);
    assert!(built.code == 0 && !built.err.contains("warning"), "{}", built.err);

    // Cargo copies there the list of the files that rustc read, as `OUTPUT: FILE FILE…`.
    let dep_info = fs::read_to_string(Lab::target().join("debug/libtme_grader.d")).unwrap();
    let (_output, sources) = dep_info.split_once(": ").unwrap();
    let used: BTreeSet<PathBuf> =
        sources.split_whitespace().map(|path| fs::canonicalize(path).unwrap()).collect();
    let mut unused = files_under(&world.path("sums/.tme/runner/src").canonicalize().unwrap());
    unused.retain(|path| !used.contains(path));
    // These are compiled on Windows and macOS.
    unused.retain(|path| !path.ends_with("elsewhere.rs"));
    assert!(unused.is_empty(), "add these to the list in build.rs: {unused:#?}");
}

#[test]
fn update_keeps_the_students_files() {
    let world = course();
    let extra = "exercises/expressions/cases/old.txt";
    world.write(extra, "old");
    world.tme(&["handout", "expressions", "lab"]).ok();
    let own = ["lab/src/lib.rs", "lab/src/more.rs", "lab/notes.md", "lab/sheet/cases/mine.toml"];
    for path in own {
        world.write(path, "mine");
    }
    world.tme(&["handout", "expressions", "lab"]).refused(&["not empty", "--update"]);
    world.tme(&["handout", "expressions", "exercises", "--update"]).refused(&["is not a handout"]);

    fs::remove_file(world.path(extra)).unwrap();
    world.write("exercises/expressions/statement.md", "New");
    world.tme(&["handout", "expressions", "lab", "--update"]).ok();
    for path in own {
        assert_eq!(world.read(path), "mine");
    }
    assert_eq!(world.read("lab/README.md"), "New");
    assert!(!world.path("lab/sheet/cases/old.txt").exists());

    world.write("lab/sheet/cases/q1.toml", "with a case of mine");
    let updated = world.tme(&["handout", "expressions", "lab", "--update", "--lang=fr"]);
    assert_has(&updated.err, &[".tme/replaced/", "cases/q1.toml"]);
    assert_eq!(world.read("lab/.tme/replaced/cases/q1.toml"), "with a case of mine");
    world.tme(&["handout", "expressions", "lab", "--update"]).ok();
    assert_has(&world.read("lab/README.md"), &["## Comment rendre votre travail", "expressions.zip"]);
}

/// The course of `stored/format-1`, and in `lab/` a French handout of it that an earlier release made.
///
/// Only the files that an update reads are stored. Each of the others becomes a text that cannot be built.
fn with_earlier_handout() -> World {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/format-1").as_ref(), ".");
    world.copy(repository("tests/e2e/stored/handout").as_ref(), "lab");
    // The first line is the sheet's name.
    for name in world.read("lab/.tme/contents.txt").lines().skip(1) {
        let path = format!("lab/{name}");
        if !world.path(&path).exists() {
            world.write(&path, "compile_error!(\"stale\");");
        }
    }
    world
}

fn add_students_work(world: &World, folder: &str) {
    let solution = world.read("reference/sums/solution.rs");
    world.write(&format!("{folder}/src/lib.rs"), solution + "mod more;");
    world.write(&format!("{folder}/src/more.rs"), "#[test] fn mine() {}");
    let case = "[[case]]\nname = 'seven'\ncall = 'eval (Int 7)'\nexpect = '7'\n";
    world.write(&format!("{folder}/sheet/cases/mine.toml"), case);
    world.write(&format!("{folder}/notes.md"), "mine");
}

#[test]
fn an_earlier_releases_handout_is_as_a_new_one_after_an_update() {
    let world = with_earlier_handout();
    add_students_work(&world, "lab");
    world.tme(&["handout", "sums", "lab", "--update"]).ok();
    world.tme(&["handout", "sums", "new", "--lang=fr"]).ok();
    add_students_work(&world, "new");

    // That release kept no hashes, so these files may have been edited.
    for name in ["Cargo.toml", "README.md", ".gitignore"] {
        assert!(world.read(&format!("lab/.tme/replaced/{name}")).contains("stale"));
    }
    fs::remove_dir_all(world.path("lab/.tme/replaced")).unwrap();
    let updated = texts(&world.path("lab"));
    let new = texts(&world.path("new"));
    assert_eq!(updated.keys().collect::<Vec<_>>(), new.keys().collect::<Vec<_>>());
    for (path, text) in &new {
        assert_eq!(&updated[path], text, "{}", path.display());
    }
    assert!(!world.path("lab/.tme/runner/src/run/sandbox").exists());
}

#[test]
fn a_stored_listing_with_hashes_tells_which_files_were_edited() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/format-1").as_ref(), ".");
    world.copy(repository("tests/e2e/stored/handout_hashes").as_ref(), "lab");
    world.write("exercises/sums/statement.md", "New");
    world.write("exercises/sums/api.rs", world.read("exercises/sums/api.rs") + "// New");
    world.write("lab/sheet/sheet.toml", "mine");
    world.tme(&["handout", "sums", "lab", "--update"]).ok();

    assert_eq!(world.read("lab/README.md"), "New");
    assert_has(&world.read("lab/sheet/api.rs"), &["// New"]);
    let set_aside = texts(&world.path("lab/.tme/replaced"));
    assert_eq!(set_aside, BTreeMap::from([("sheet.toml".into(), "mine".to_owned())]));
}

#[test]
#[ignore = "slow"]
fn an_earlier_releases_handout_runs_after_an_update() {
    let world = with_earlier_handout();
    add_students_work(&world, "lab");
    world.tme(&["handout", "sums", "lab", "--update"]).ok();
    assert_has(&world.handout_test("lab", &[]).ok(), &["vos propres tests : 2 / 2", "Total : 20 / 20"]);
}

#[test]
fn the_runner_has_the_crates_of_the_students_half() {
    let ours = toml_file("Cargo.toml");
    let mut needed = ours["dependencies"].as_table().unwrap().clone();
    needed.retain(|_name, dependency| dependency.get("optional").is_none());
    let runner = toml_file("templates/handout/runner.toml");
    let declared = runner["dependencies"].as_table().unwrap();
    assert_eq!(declared.keys().collect::<Vec<_>>(), needed.keys().collect::<Vec<_>>());
}

/// The name and version of each crate that the lockfile takes from the registry.
fn locked(path: &str) -> BTreeSet<String> {
    let mut crates = BTreeSet::new();
    for package in toml_file(path)["package"].as_array().unwrap() {
        if package.get("checksum").is_some() {
            let name = package["name"].as_str().unwrap();
            let version = package["version"].as_str().unwrap();
            crates.insert(format!("{name} {version}"));
        }
    }
    crates
}

#[test]
fn the_handout_locks_the_versions_that_are_tested_here() {
    let mut handouts = locked("templates/handout/Cargo.lock.in");
    // Later versions of `windows-sys` need `dlltool`, so the crates for Windows are held back.
    let windows_sys: Vec<&String> = handouts.iter().filter(|name| name.starts_with("windows-sys ")).collect();
    assert_eq!(windows_sys, ["windows-sys 0.60.2"]);
    handouts.retain(|name| !name.starts_with("windows"));
    let ours = locked("Cargo.lock");
    let untested: Vec<&String> = handouts.difference(&ours).collect();
    assert!(untested.is_empty(), "{untested:?}");
}

#[test]
fn init_writes_a_course_with_its_own_seed() {
    let world = World::new();
    world.tme(&["init", "one"]).ok();
    world.tme(&["init", "two"]).ok();
    let seed = |course: &str| world.read(&format!("{course}/reference/expressions/seed.toml"));
    assert_ne!(seed("one"), seed("two"));
    assert_has(&world.read("one/scripts/slurm-grade"), &["sbatch"]);
    assert_has(&world.read("one/.gitlab-ci.yml"), &["- tme check"]);
    assert_has(&world.read("one/.github/workflows/check.yml"), &["run: tme check"]);
    let graded =
        world.tme(&["grade", "expressions", "--course=one", "one/reference/expressions/solution.rs"]);
    assert_has(&graded.ok(), &["20 / 20"]);
    world.tme(&["init", "one"]).refused(&["not empty"]);
}
