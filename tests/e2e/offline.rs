//! A handout for a room without the network, and the settings for cargo that an update must keep.

use std::fs;
use std::process::Command;

use crate::lab::{Lab, files_under};
use crate::world::*;

const SETTINGS: &str = "lab/.cargo/config.toml";
const CRATES: &str = "lab/.cargo/tme-crates";
/// `itoa` is one of the runner's crates too, and `roxmltree` is not.
const MANIFEST: &str = "[package]\nname = 'tags'\nversion = '0.1.0'\nedition = '2024'\n\n\
    [dependencies]\nitoa = '1'\nroxmltree = '0.21'\n";
const LIBRARY: &str = "pub fn count(xml: &str) -> usize { todo!(\"{xml}\") }\n\
    #[test] fn one() { assert_eq!(count(\"<a/>\"), 1) }\n";
const SOLVED: &str = "roxmltree::Document::parse(xml).unwrap().descendants().count() - 1";
const CALLS: &str = "question = 'q1'\n[[group]]\nname = 'all'\npoints = 20\ntests = ['one']\n\
    [[group.case]]\nname = 'two'\ncall = 'count(\"<a><b/></a>\")'\nexpect = '2'\n";

fn solution() -> String {
    edited(LIBRARY, "todo!(\"{xml}\")", SOLVED)
}

/// A course whose sheet `tags` has only a test.
fn tags() -> World {
    let world = World::new();
    world.write("exercises/tags/starter/Cargo.toml", MANIFEST);
    world.write("exercises/tags/starter/src/lib.rs", LIBRARY);
    world.write("reference/tags/solution/src/lib.rs", solution());
    world
}

fn tags_with_calls() -> World {
    let world = tags();
    world.write("exercises/tags/cases/q1.toml", CALLS);
    world
}

/// Cargo in `lab/`, on a machine that has no crate and no network.
fn cargo_offline(world: &World, lab: &Lab<'_>, arguments: &[&str]) -> String {
    let mut cargo = lab.command("cargo", arguments);
    cargo.env("CARGO_HOME", world.path("empty")).env("CARGO_NET_OFFLINE", "true").env_remove("TME_CACHE_DIR");
    run(&mut cargo).ok()
}

fn assert_names_no_place_of_ours(world: &World) {
    let home = std::env::var("HOME").unwrap() + "/.cargo";
    let root = world.path("").display().to_string();
    for path in files_under(&world.path("lab")) {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let is_vendored = path.starts_with(world.path(CRATES));
        for place in [&root, REPOSITORY, cache()] {
            assert!(!text.contains(place), "{place} in {}", path.display());
        }
        assert!(is_vendored || !text.contains(&home), "{}", path.display());
    }
    assert!(!world.read(SETTINGS).contains("://"));
}

/// The whole folder gets full marks, as it is and in an archive.
fn assert_is_graded(world: &World, sheet: &str) {
    run(Command::new("tar")
        .args(["-cf", "whole.tar", "--exclude=target", "lab"])
        .current_dir(world.path("")))
    .ok();
    for submission in ["lab", "whole.tar"] {
        assert_has(&world.tme(&["grade", sheet, submission]).ok(), &["20 / 20"]);
    }
}

#[test]
#[ignore = "slow"]
fn a_sheet_of_calls_works_offline_even_after_an_update() {
    let world = World::sums();
    world.tme(&["handout", "sums", "lab", "--offline"]).ok();
    fs::remove_dir_all(world.path(CRATES)).unwrap();
    world.tme(&["handout", "sums", "lab", "--update"]).ok();
    assert_names_no_place_of_ours(&world);
    assert!(world.path(CRATES).join("windows-sys-0.60.2").is_dir());
    world.write("lab/src/lib.rs", world.read("reference/sums/solution.rs"));
    assert_is_graded(&world, "sums");

    let lab = Lab::open(&world, "lab");
    assert_has(&cargo_offline(&world, &lab, &["test", "--locked"]), &["Total: 20 / 20"]);
    assert_has(&cargo_offline(&world, &lab, &["lab", "try", "Add (Int 1, Int 2)"]), &["⇝ 3"]);
    assert_has(&cargo_offline(&world, &lab, &["lab", "pack"]), &["sums.zip, with src/lib.rs."]);
}

#[test]
#[ignore = "slow"]
fn a_package_with_a_runner_works_offline() {
    let world = tags_with_calls();
    world.tme(&["handout", "tags", "lab"]).ok();
    world.tme(&["handout", "tags", "lab", "--update", "--offline"]).ok();
    assert_names_no_place_of_ours(&world);
    world.write("lab/src/lib.rs", solution());
    assert_is_graded(&world, "tags");

    let lab = Lab::open(&world, "lab");
    assert_has(&cargo_offline(&world, &lab, &["test", "--locked"]), &["Total: 20 / 20"]);
    assert_has(&cargo_offline(&world, &lab, &["lab", "try", "count(\"<a/>\")"]), &["⇝ 1"]);
    assert_has(&cargo_offline(&world, &lab, &["lab", "pack"]), &["tags.zip, with Cargo.toml, src/lib.rs."]);
}

#[test]
#[ignore = "slow"]
fn a_sheet_of_tests_works_offline() {
    let world = tags();
    world.tme(&["handout", "tags", "lab", "--offline"]).ok();
    world.write(SETTINGS, world.read(SETTINGS) + "[env]\nMINE = '1'\n");
    world.tme(&["handout", "tags", "lab", "--update"]).ok();
    assert_has(&world.read(SETTINGS), &["[env]\nMINE = '1'\n"]);
    assert_names_no_place_of_ours(&world);
    world.write("lab/src/lib.rs", solution());
    assert_is_graded(&world, "tags");
    let lab = Lab::open(&world, "lab");
    assert_has(&cargo_offline(&world, &lab, &["test", "--locked"]), &["test one ... ok"]);
}

/// The settings of the first release, with a teacher's additions.
const EDITED_SETTINGS: &str = r#"# Room 12.
[alias]
lab = "run --quiet --package tme-grader --bin lab --" # The watch.
t = "test"

[net]
retry = 9 # The proxy is slow.

[build]
target-dir = "elsewhere"
rustflags = ["-Dwarnings"]
"#;

#[test]
fn an_update_keeps_what_was_added_to_cargos_settings() {
    let calls = (World::sums(), "sums", "lab = \"run --quiet --package tme-lab --\" # The watch.");
    let package = (tags_with_calls(), "tags", ".tme/Cargo.toml --package tme-lab --\" # The watch.");
    for (world, sheet, alias) in [calls, package] {
        world.tme(&["handout", sheet, "lab"]).ok();
        world.write(SETTINGS, EDITED_SETTINGS);
        world.tme(&["handout", sheet, "lab", "--update"]).ok();
        let updated = world.read(SETTINGS);
        let kept =
            ["# Room 12.\n[alias]", "t = \"test\"\n\n[net]\nretry = 9 # The proxy is slow.", "\"elsewhere\""];
        assert_has(&updated, &kept);
        assert_has(&updated, &[alias, "[\"-Dwarnings\"", "`dlltool`.\n[target.'cfg(all(windows"]);
        world.tme(&["handout", sheet, "lab", "--update"]).ok();
        assert_eq!(world.read(SETTINGS), updated);
        assert!(!world.path("lab/.tme/replaced").exists());
    }
}

#[test]
fn settings_that_must_give_way_are_copied_first() {
    let world = World::sums();
    world.tme(&["handout", "sums", "lab"]).ok();
    let versions = [("alias = { lab = 'build' }", "config.toml"), ("not [TOML", "config.toml.2")];
    for (text, copy) in versions {
        world.write(SETTINGS, text);
        assert_has(&world.tme(&["handout", "sums", "lab", "--update"]).err, &[copy]);
        assert_eq!(world.read(&format!("lab/.tme/replaced/.cargo/{copy}")), text);
        let settings: toml::Table = world.read(SETTINGS).parse().unwrap();
        assert_eq!(settings["alias"]["lab"].as_str(), Some("run --quiet --package tme-lab --"));
    }
}

#[test]
fn an_update_of_a_sheet_of_calls_loses_no_edit() {
    let world = World::sums();
    world.write("exercises/sums/statement.md", "Old");
    world.tme(&["handout", "sums", "lab"]).ok();
    for name in ["Cargo.toml", ".gitignore", ".gitlab-ci.yml", "README.md", "sheet/api.rs", ".tme/tests.rs"] {
        world.write(&format!("lab/{name}"), "mine");
    }
    // Git does this on Windows, and it is no edit.
    world.write("lab/.tme/LICENSE", world.read("lab/.tme/LICENSE").replace('\n', "\r\n"));
    world.write("exercises/sums/statement.md", "New");
    assert_has(
        &world.tme(&["handout", "sums", "lab", "--update"]).err,
        &[": .tme/tests.rs, README.md, api.rs\n"],
    );
    assert_eq!(world.read("lab/README.md"), "New");
    for name in ["Cargo.toml", ".gitignore", ".gitlab-ci.yml"] {
        assert_eq!(world.read(&format!("lab/{name}")), "mine");
    }
    for name in ["README.md", "api.rs", ".tme/tests.rs"] {
        assert_eq!(world.read(&format!("lab/.tme/replaced/{name}")), "mine");
    }
}
