//! Each kind of archive, whatever it is called, and the other platforms' downloads.

use super::*;
use crate::adjustments::{NO_ZERO, RIGHT, answer, sheet};

pub fn rows_of(world: &World, path: &str) -> Vec<String> {
    sheet(world, "twice");
    let results = world.tme(&["grade", "twice", path, "--format=json"]).json();
    items(&results["submissions"]).map(row).collect()
}

fn cut_short(mut archive: Vec<u8>) -> Vec<u8> {
    archive.truncate(archive.len() - 30);
    archive
}

/// The files of `packed/` were made by the usual tools. Each holds a right answer, or the bomb that it names.
#[test]
fn an_archive_is_known_by_its_content() {
    let world = World::new();
    world.copy(repository("tests/e2e/intake/packed").as_ref(), "class");
    let packed = |name: &str| std::fs::read(world.path(&format!("class/{name}"))).unwrap();
    let right = [file("lib.rs", answer("twice", RIGHT))];
    let renamed = [
        file("no-extension", tar_gz(&right)),
        file("xz-as-zip.zip", packed("xz.tar.xz")),
        file("zip-as-rar.rar", zip(&right)),
        file("zip-as-rs/lib.rs", zip(&right)),
        file("cut-xz.tar.xz", cut_short(packed("xz.tar.xz"))),
        file("cut-seven.7z", cut_short(packed("seven.7z"))),
    ];
    write_all(&world, "class", &renamed);
    let rows = rows_of(&world, "class");
    let expected = [
        "bomb-seven: refused over-limit file-bytes",
        "bomb-xz: refused over-limit file-bytes",
        "bz: 20",
        "cut-seven: refused unreadable-archive damaged",
        "cut-xz: refused unreadable-archive damaged",
        "deflate64: 20",
        "locked: refused unreadable-archive encrypted",
        "no-extension: 20",
        "one-file.rs: 20",
        "seven: 20",
        "xz: 20",
        "xz-as-zip: 20",
        "zip-as-rar: 20",
        "zip-as-rs: 20",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn the_last_attempt_counts() {
    let world = World::new();
    let right = answer("twice", RIGHT);
    let wrong = answer("twice", NO_ZERO);
    let blackboard = [
        file("Lab_1_two_tries_attempt_2026-01-09-23-00-00_lib.rs", &wrong),
        file("Lab_1_two_tries_attempt_2026-01-10-08-00-00_answer.rs", &right),
        file("Lab_1_two_tries_attempt_2026-01-10-08-00-00.txt", "Name: x"),
        file("Lab_1_receipt_attempt_2026-01-10-09-00-00.txt", "Name: y"),
    ];
    world.write("blackboard.zip", zip(&blackboard));
    assert_eq!(
        rows_of(&world, "blackboard.zip"),
        ["receipt: empty no-source", "two_tries: 20 +last-attempt"]
    );
    let folders = [
        file("dated/2026-01-09-23-00-00/lib.rs", &right),
        file("dated/2026-01-10-08-00-00/lib.rs", &wrong),
        file("dated/2026-01-10-08-00-00.ceg/grade.txt", ""),
        file("numbered/attempt-9/lib.rs", &wrong),
        file("numbered/attempt-10/lib.rs", &right),
        file("questions/q1/lib.rs", &wrong),
        file("questions/q2/lib.rs", &right),
    ];
    write_all(&world, "class", &folders);
    assert_eq!(
        rows_of(&world, "class"),
        ["dated: 14 +last-attempt", "numbered: 20 +last-attempt", "questions: refused several-candidates"]
    );
}

#[test]
fn gradescope_and_canvas_name_their_students() {
    let world = World::new();
    let right = answer("twice", RIGHT);
    let metadata = "---\nsubmission_7:\n  :submitters:\n  - :name: Pair É\n    :sid: '21'\n  - :name: Pair B\n    :sid:\n  :score: 0.0\n";
    let export =
        [file("export/submission_metadata.yml", metadata), file("export/submission_7/lib.rs", &right)];
    world.write("export.zip", zip(&export));
    assert_eq!(rows_of(&world, "export.zip"), ["Pair B: 20", "Pair É_21: 20"]);
    let canvas = [
        file("team_a_49_680_lib.rs", format!("mod more; {right}")),
        file("team_a_49_681_more.rs", ""),
        file("team_1_LATE_50_682_lib.rs", &right),
        file("team_2_53_683_lib.rs", &right),
        file("typed_51_text.html", format!("<h1>Lab: typed</h1><p>{}</p>", right.replace('>', "&gt;"))),
        file("linked_52_link.html", "<a href=x>x</a>"),
    ];
    world.write("canvas.zip", zip(&canvas));
    let expected = [
        "linked_52: empty no-source",
        "team_1_50: 20 +late",
        "team_2_53: 20",
        "team_a_49: 20",
        "typed_51: 20 +online-text",
    ];
    assert_eq!(rows_of(&world, "canvas.zip"), expected);
}
