//! Grading into a folder of results again changes only the rows that are meant.

use std::fs;

use serde_json::Value;

use crate::world::*;

const RIGHT: &str = include_str!("sums/reference/solution.rs");
const UNTOUCHED: &str = include_str!("sums/exercises/starter.rs");

fn rows(world: &World) -> Vec<Value> {
    let results: Value = serde_json::from_str(&world.read("out/results.json")).unwrap();
    items(&results["submissions"]).cloned().collect()
}

fn marks(world: &World) -> Vec<String> {
    rows(world).iter().map(|row| format!("{} {}", row["id"].as_str().unwrap(), score(row))).collect()
}

/// A private copy of `expressions`, which is also a built-in sheet.
fn add_course(world: &World, folder: &str, seed: u32) {
    for side in ["exercises", "reference"] {
        world.copy(
            repository(&format!("{side}/expressions")).as_ref(),
            &format!("{folder}/{side}/expressions"),
        );
    }
    world.write(&format!("{folder}/reference/expressions/seed.toml"), format!("seed = {seed}"));
}

#[test]
fn another_course_does_not_replace_the_marks() {
    let world = World::new();
    add_course(&world, "my course", 11);
    add_course(&world, "other", 12);
    world.write("right.rs", SOLUTION);
    let grade =
        |more: &[&str]| world.tme(&[&["grade", "expressions", "right.rs", "--out=out"], more].concat());
    grade(&["--course=my course"]).ok();
    let before = world.read("out/results.json");
    grade(&[]).refused(&["built-in course", "give --course '", "my course'"]);
    grade(&["--course=other"]).refused(&["give --course '"]);
    world.tme(&["grade", "expressions", "out/sources/right", "--show-hidden"]).refused(&["give --course '"]);
    assert_eq!(world.read("out/results.json"), before);
    assert!(!world.read("out/origins.json").contains(world.path("").to_str().unwrap()));

    fs::rename(world.path("my course"), world.path("moved")).unwrap();
    world.edit("moved/exercises/expressions/sheet.toml", "time_ms = 1000", "time_ms = 2000");
    grade(&["--course=other"]).refused(&["give --course with"]);
    grade(&["--course=moved"]).ok();
    assert_ne!(world.read("out/results.json"), before);

    // The last release wrote no such file.
    fs::remove_file(world.path("out/origins.json")).unwrap();
    grade(&[]).refused(&["give --course with"]);
    grade(&["--change-course"]).ok();
    grade(&["--course=moved"]).refused(&["comes from the built-in course"]);
}

#[test]
fn two_mailed_files_of_one_name_each_keep_their_row() {
    let world = World::sums();
    let grade = |paths: &[&str]| world.tme(&[&["grade", "sums", "--out=out"], paths].concat());
    world.write("second/lib.rs", RIGHT);
    world.write("first/lib.rs", UNTOUCHED);
    world.write("third/lib.rs", RIGHT);
    grade(&["second/lib.rs"]).ok();
    assert_has(&grade(&["first/lib.rs"]).err, &["given a new row", "lib-2"]);
    assert_eq!(marks(&world), ["lib 20", "lib-2 0"]);
    grade(&["first/lib.rs", "second/lib.rs", "third/lib.rs"]).ok();
    assert_eq!(marks(&world), ["lib 20", "lib-2 0", "lib-3 20"]);

    world.write("first/lib.rs", RIGHT);
    grade(&["first/lib.rs"]).ok();
    assert_eq!(marks(&world), ["lib 20", "lib-2 20", "lib-3 20"]);
    assert_eq!(rows(&world)[1]["notes"][0]["origin"], "first/lib.rs");
    fs::rename(world.path("second"), world.path("moved")).unwrap();
    grade(&["moved/lib.rs"]).ok();
    assert_eq!(marks(&world), ["lib 20", "lib-2 20", "lib-3 20"]);
}

#[test]
fn other_code_of_any_name_from_a_new_place_gets_its_own_row() {
    let world = World::sums();
    let grade = |path: &str| world.tme(&["grade", "sums", path, "--out=out"]);
    world.write("first/TP2-rendu.rs", RIGHT);
    world.write("second/TP2-rendu.rs", UNTOUCHED);
    grade("first/TP2-rendu.rs").ok();
    assert_has(&grade("second/TP2-rendu.rs").err, &["`remove = [...]` in adjustments.toml: TP2-rendu\n"]);
    assert_eq!(marks(&world), ["TP2-rendu 20", "TP2-rendu-2 0"]);

    fs::rename(world.path("first"), world.path("moved")).unwrap();
    grade("moved/TP2-rendu.rs").ok();
    world.write("second/TP2-rendu.rs", RIGHT);
    grade("second/TP2-rendu.rs").ok();
    assert_eq!(marks(&world), ["TP2-rendu 20", "TP2-rendu-2 20"]);
}

#[test]
fn a_class_from_a_new_place_replaces_its_rows() {
    let world = World::sums();
    for (folder, code) in [("monday", UNTOUCHED), ("tuesday", RIGHT), ("friday", UNTOUCHED)] {
        world.write(&format!("{folder}/one.rs"), code);
        world.write(&format!("{folder}/other.rs"), code);
    }
    world.tme(&["grade", "sums", "monday", "--out=out"]).ok();
    world.tme(&["grade", "sums", "tuesday", "--out=out"]).ok();
    assert_eq!(marks(&world), ["one 20", "other 20"]);
    let again = world.tme(&["grade", "sums", "friday/one.rs", "friday/other.rs", "--out=out"]);
    assert_has(&again.err, &["from another place: one, other"]);
    assert_eq!(marks(&world), ["one 0", "other 0"]);
}

#[test]
fn a_file_named_after_a_platforms_row_replaces_it() {
    let world = World::sums();
    world.write("class/Sent Again_123_assignsubmission_file/lib.rs", UNTOUCHED);
    world.write("mail/Sent Again_123.rs", RIGHT);
    world.tme(&["grade", "sums", "class", "--out=out"]).ok();
    world.tme(&["grade", "sums", "mail/Sent Again_123.rs", "--out=out"]).ok();
    assert_eq!(marks(&world), ["Sent Again_123 20"]);
}

#[test]
fn a_stored_folder_knows_its_moved_course_without_naming_a_private_file() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/origins_digests").as_ref(), ".");
    fs::rename(world.path("course"), world.path("moved")).unwrap();
    // Only the solution is left as it was, so its digest must be found.
    world.edit("moved/exercises/two/starter.rs", "two(), 2", "two(), 3 - 1");
    world.write("moved/exercises/two/sheet.toml", "[limits]\ntime_ms = 2000\n");
    world.tme(&["grade", "two", "out/sources/right", "--course=moved", "--out=out"]).ok();
    assert_eq!(marks(&world), ["right 20"]);
    let origins = world.read("out/origins.json");
    assert_has(&origins, &["../moved"]);
    assert!(!origins.contains("solution.rs"), "{origins}");
}

#[test]
fn a_contested_mark_is_graded_again_as_its_own_row() {
    let world = World::sums();
    world.write("class/Accentué d'Espace_123_assignsubmission_file/answer.txt", RIGHT);
    world.write("class/Sign $&#_124_assignsubmission_file/work/main.rs", UNTOUCHED);
    world.write("class/plain.rs", RIGHT);
    world.tme(&["grade", "sums", "class", "--out=out"]).ok();
    let before = world.read("out/results.json");

    for row in rows(&world) {
        let path = format!("out/sources/{}", row["id"].as_str().unwrap());
        let shown = world.tme(&["grade", "sums", &path, "--show-hidden", "--format=json"]).json();
        assert_eq!(shown["submissions"], Value::from(vec![row]));
        world.tme(&["grade", "sums", &path, "--show-hidden", "--out=out"]).ok();
    }
    for folder in fs::read_dir(world.path("out/sources")).unwrap() {
        world.tme(&["grade", "sums", folder.unwrap().path().to_str().unwrap(), "--out=out"]).ok();
    }
    world.tme(&["grade", "sums", "out/sources", "--out=out"]).ok();
    assert_eq!(world.read("out/results.json"), before);
    world.tme(&["grade", "sums", "out/sources/plane"]).refused(&["has no row `plane`", "plain"]);
}

#[test]
fn hidden_failures_leave_out_an_optional_question_that_was_not_started() {
    let world = World::course();
    world.write("short.rs", short_solution());
    let shown = world.tme(&["grade", "expressions", "short.rs", "--show-hidden"]).ok();
    assert!(!shown.contains("hidden in"), "{shown}");
    world.write("untouched.rs", STARTER);
    let shown = world.tme(&["grade", "expressions", "untouched.rs", "--show-hidden"]).ok();
    assert_has(&shown, &["hidden in q1"]);
    assert!(!shown.contains("hidden in q9"), "{shown}");
}

#[test]
fn a_stored_folder_keeps_its_places_and_its_commits() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/origins").as_ref(), ".");
    let before = rows(&world);
    world.write("second/lib.rs", RIGHT);
    world.tme(&["grade", "sums", "second/lib.rs", "out/sources/in-time", "--out=out"]).ok();
    let after = rows(&world);
    assert_eq!(after.len(), 4);
    assert_eq!(after[..3], before[..3]);
    assert_eq!(after[0]["notes"][0]["kind"], "graded-commit");
    assert_eq!(after[1]["problem"]["flaw"], "no-commit-in-time");
    assert_eq!(after[3]["id"], "lib-2");
    assert_eq!(score(&after[3]), 20.0);
}

#[test]
fn an_untouched_starter_is_known_in_each_language() {
    let world = World::sums();
    let french = format!("{UNTOUCHED}#[test] fn un_exemple() {{}}\n");
    world.write("exercises/sums/starter.fr.rs", &french);
    world.write("class/english.rs", UNTOUCHED);
    world.write("class/french.rs", &french);
    world.write("class/right.rs", RIGHT);
    let run = world.tme(&["grade", "sums", "class"]);
    assert_has(&run.err, &["on another branch: english, french\n"]);
}
