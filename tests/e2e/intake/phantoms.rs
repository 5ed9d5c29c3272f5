//! Each student gets one row, and nothing else in a download gets any.

use super::archives::rows_of;
use super::*;
use crate::adjustments::{NO_ZERO, RIGHT, answer};

/// The rows of a zip of `paths`. A path with `old` or `09-23` earns 14, and any other 20.
fn rows_of_paths(paths: &[&str]) -> Vec<String> {
    let mut entries = Vec::new();
    for path in paths {
        let is_earlier = path.contains("old") || path.contains("09-23");
        let body = if is_earlier { NO_ZERO } else { RIGHT };
        let text = if path.ends_with(".txt") { "Name: x".to_owned() } else { answer("twice", body) };
        entries.push(file(path, text));
    }
    let world = World::new();
    world.write("class.zip", zip(&entries));
    rows_of(&world, "class.zip")
}

#[test]
fn blackboard_in_any_language() {
    for word in ["tentative", "Tentative", "Versuch", "lần thử", "尝试"] {
        let rows = rows_of_paths(&[
            &format!("TP_1_two_tries_{word}_2026-01-09-23-00-00_lib.rs"),
            &format!("TP_1_two_tries_{word}_2026-01-09-23-00-00.txt"),
            &format!("TP_1_two_tries_{word}_2026-01-10-08-00-00_lib.rs"),
            &format!("TP_1_two_tries_{word}_2026-01-10-08-00-00.txt"),
            &format!("TP_1_21007_{word}_2026-01-10-09-00-00_lib.rs"),
            &format!("TP_1_receipt_{word}_2026-01-10-09-00-00.txt"),
        ]);
        assert_eq!(rows, ["21007: 20", "receipt: empty no-source", "two_tries: 20 +last-attempt"]);
    }
}

#[test]
fn blackboard_without_its_receipts() {
    let rows = rows_of_paths(&[
        "TP_one_tentative_2026-01-10-08-00-00_lib.rs",
        "TP_other_tentative_2026-01-10-08-00-00_lib.rs",
    ]);
    assert_eq!(rows, ["one: 20", "other: 20"]);
}

#[test]
fn autolab_counts_the_last_version() {
    let rows = rows_of_paths(&[
        "ten_tries@example.org_9_old.rs",
        "ten_tries@example.org_10_lib.rs",
        "once@example.org_1_2026_lib.rs",
    ]);
    assert_eq!(rows, ["once@example.org: 20", "ten_tries@example.org: 20 +last-attempt"]);
}

#[test]
fn the_reports_of_vpl_are_not_students() {
    let mut paths = vec![
        "Report.txt",
        "Errors.txt",
        "two tries/2026-01-09-23-00-00/lib.rs",
        "two tries/2026-01-10-08-00-00/lib.rs",
    ];
    assert_eq!(rows_of_paths(&paths), ["two tries: 20 +last-attempt"]);
    paths.push("once/2026-01-10-08-00-00/lib.rs");
    assert_eq!(rows_of_paths(&paths), ["once: 20", "two tries: 20 +last-attempt"]);
}

#[test]
fn ordinary_names_are_left_alone() {
    let rows = rows_of_paths(&[
        "lab_1_first_2026-01-10-08-00-00_lib.rs",
        "lab_1_second_2026-01-10-08-00-00_lib.rs",
        "pair_1_lib.rs",
        "pair_2_lib.rs",
        "year@example.org_2026_lib.rs",
        "Report.txt",
    ]);
    let expected = [
        "Report: empty no-source",
        "lab_1_first_2026-01-10-08-00-00_lib: 20",
        "lab_1_second_2026-01-10-08-00-00_lib: 20",
        "pair_1_lib: 20",
        "pair_2_lib: 20",
        "year@example.org_2026_lib: 20",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn a_short_id_in_canvas_is_not_part_of_the_name() {
    let rows = rows_of_paths(&[
        "year_7_680_2026_lib.rs",
        "question_12_6810_1_lib.rs",
        "tardy_LATE_8_682_2026_lib.rs",
        "anon_9_683_2026_lib.rs",
        "dated_5_684_notes_2026-01-10-08-00-00_lib.rs",
        "red_2_53_685_lib.rs",
        "team_12_54_686_lib.rs",
        "blue_3_55_link.html",
    ]);
    let expected = [
        "anon_9: 20",
        "blue_3_55: empty no-source",
        "dated_5: 20",
        "question_12: 20",
        "red_2_53: 20",
        "tardy_8: 20 +late",
        "team_12_54: 20",
        "year_7: 20",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn canvas_without_a_plain_name_to_compare_with() {
    assert_eq!(rows_of_paths(&["year_7_680_2026_lib.rs"]), ["year_7: 20"]);
    assert_eq!(rows_of_paths(&["team_1_49_680_lib.rs"]), ["team_1_49: 20"]);
    let numbered = ["table_1_49_680_lib.rs", "table_2_50_681_lib.rs"];
    assert_eq!(rows_of_paths(&numbered), ["table_1_49: 20", "table_2_50: 20"]);
}
