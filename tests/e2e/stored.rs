//! What users stored with an earlier release still opens, whole.

use serde_json::Value;

use crate::world::*;

#[test]
fn a_course_and_results_of_format_1_still_open() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/format-1").as_ref(), ".");
    let results = || serde_json::from_str::<Value>(&world.read("out/results.json")).unwrap();
    let stored = results();
    world.tme(&["check"]).ok();
    world.write("zz-late.rs", world.read("reference/sums/solution.rs"));
    world.tme(&["grade", "sums", "zz-late.rs", "--out=out"]).ok();
    let mut rows = results()["submissions"].take();
    assert_eq!(score(&rows.as_array_mut().unwrap().pop().unwrap()), 20.0);
    assert_eq!(rows, stored["submissions"]);
}

#[test]
fn a_plain_sheet_in_two_languages_and_its_adjusted_results_still_open() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/adjusted").as_ref(), ".");
    let stored =
        ["out/results.json", "out/worksheet.csv", "out/written.json"].map(|path| (path, world.read(path)));
    // One row is graded again. The others are read, freed of their decisions, and given them anew.
    world
        .tme(&[
            "grade",
            "twice",
            "class/Right_1_assignsubmission_file",
            "--out=out",
            "--worksheet=download.csv",
        ])
        .ok();
    let rows = |json: &str| {
        let results: Value = serde_json::from_str(json).unwrap();
        (
            Vec::from_iter(items(&results["submissions"]).filter(|row| row["id"] != "Right_1").cloned()),
            results["removed"].clone(),
        )
    };
    assert_eq!(rows(&world.read("out/results.json")), rows(&stored[0].1));
    for (path, text) in &stored[1..] {
        // One sentence has other words today. The stored one is replaced, and not kept as the teacher's.
        assert_eq!(world.read(path), text.replace("a modifié la note de", "a ajusté la note :"));
    }
    assert_has(&world.read("out/students/stray-kept.html"), &["le double de zéro", "n.max(1)"]);
    assert_has(&world.tme(&["grade", "twice", "out/sources/stray-kept"]).ok(), &["Vous oubliez zéro."]);
}

#[test]
fn stored_findings_keep_their_decisions_and_can_lose_them() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/findings").as_ref(), ".");
    let rows =
        || serde_json::from_str::<Value>(&world.read("out/results.json")).unwrap()["submissions"].take();
    let regrade = || world.tme(&["grade", "digits", "zz-late.rs", "--out=out"]).ok();
    let stored = rows();
    world.write("zz-late.rs", world.read("reference/digits/solution.rs"));
    regrade();
    let mut kept = rows();
    kept.as_array_mut().unwrap().pop();
    assert_eq!(kept, stored);
    assert_eq!(items(&kept).map(score).collect::<Vec<f64>>(), [20.0, 0.0, 20.0, 8.0]);

    world.write("out/adjustments.toml", "");
    regrade();
    assert_eq!(items(&rows()).map(score).collect::<Vec<f64>>(), [20.0, 0.0, 20.0, 20.0, 20.0]);
}

/// Grades `solution` as one more row of the stored results. The other rows must be written back as they were.
fn add_a_right_row(world: &World, sheet: &str, solution: &str) {
    let rows =
        || serde_json::from_str::<Value>(&world.read("out/results.json")).unwrap()["submissions"].take();
    let stored = rows();
    world.tme(&["grade", sheet, solution, "--out=out"]).ok();
    let mut kept = rows();
    let added = kept.as_array_mut().unwrap().pop().unwrap();
    assert_eq!(score(&added), 20.0);
    assert_eq!(kept, stored);
}

#[test]
fn a_package_and_its_results_of_tests_and_runs_still_open() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/package").as_ref(), ".");
    world.copy(&world.path("class/right"), "zz-late");
    add_a_right_row(&world, "words", "zz-late");
    assert_has(
        &world.read("out/students/short.html"),
        &["1 of 5 cases pass", "api::three_words", "[1, 2]", "three four"],
    );
    assert_has(&world.read("out/students/cut.html"), &["stopped by a cut", "text.frobnicate()"]);
    assert_has(&world.read("out/students/renamed.html"), &["unresolved import"]);
}

#[test]
fn a_sheet_with_lints_and_its_results_still_open() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/lints").as_ref(), ".");
    world.write("zz-late.rs", world.read("reference/total/solution.rs"));
    add_a_right_row(&world, "total", "zz-late.rs");
    assert_has(&world.read("out/students/untidy.html"), &["clippy::needless_return", "rustfmt would change"]);
    let forbidden = ["3 of 3 cases pass; forbidden code", "this group forbids loops", "not counted yet"];
    assert_has(&world.read("out/students/loops.html"), &forbidden);
    assert_has(&world.read("out/students/mended.html"), &["only checked on code that compiles"]);
}

#[test]
fn results_with_a_limit_of_rustc_and_a_finding_that_passes_alone_still_open() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/limits").as_ref(), ".");
    world.write("zz-late.rs", world.read("reference/half/solution.rs"));
    add_a_right_row(&world, "half", "zz-late.rs");
    let page = world.read("out/students/state-and-limit.html");
    assert_has(&page, &["the compiler ran out of time or memory", "fails only after other calls"]);
}
