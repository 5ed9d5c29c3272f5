//! The names that platforms give, and the encodings of names and sources.

use serde_json::json;

use super::*;

/// The reports of a download, which are the same when it is unzipped.
fn download(entries: &[Entry]) -> Vec<Value> {
    let world = World::new();
    world.write("download.zip", zip(entries));
    write_all(&world, "unzipped/lab 1", entries);
    let zipped = reports(&world, &["download.zip"]);
    assert_eq!(zipped, reports(&world, &["unzipped"]));
    zipped
}

#[test]
fn every_moodle_layout() {
    let escaped = SOLUTION.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let html = format!(
        "<html><body><p>{}</p></body></html>",
        escaped.replace("  ", "&nbsp; ").replace('\n', "<br />")
    );
    let reports = download(&[
        file("new_1_assignsubmission_file/src/lib.rs", SOLUTION),
        file("new_1_assignsubmission_onlinetext/onlinetext.html", "<p>Here is my work.</p>"),
        file("old_style_2_assignsubmission_file_/lib.rs", SOLUTION),
        file("flat_3_assignsubmission_file_lib.rs", format!("{SOLUTION}mod my_env;")),
        file("flat_3_assignsubmission_file_my_env.rs", ""),
        file("Participant_4_assignsubmission_file/lib.rs", SOLUTION),
        file("Team 1_5_assignsubmission_file/lib.rs", SOLUTION),
        file("Default group_assignsubmission_file/lib.rs", SOLUTION),
        file("typed_6_assignsubmission_onlinetext/onlinetext.html", html),
        file(". no first name_7_assignsubmission_file/lib.rs", SOLUTION),
    ]);
    assert_eq!(
        rows_in(&reports),
        [
            ". no first name_7: 20",
            "Default group: 20",
            "Participant_4: 20",
            "Team 1_5: 20",
            "flat_3: 20",
            "new_1: 20",
            "old_style_2: 20",
            "typed_6: 20 +online-text",
        ]
    );
    assert_eq!(reports[1]["sender"], json!({"platform": "moodle", "name": "Default group", "number": null}));
    assert_eq!(reports[6]["sender"], json!({"platform": "moodle", "name": "old_style", "number": 2}));
}

#[test]
fn canvas() {
    let reports = download(&[
        file("again_11_901_lib-1.rs", format!("{SOLUTION}mod env;")),
        file("again_11_902_env-2.rs", ""),
        file("tardy_LATE_12_903_lib.rs", SOLUTION),
        file("late_anon_13_904_lib.rs", SOLUTION),
        file("samename_14_905_lib.rs", SOLUTION),
        file("samename_15_906_lib.rs", STARTER),
        file("twice_16_907_lib.rs", SOLUTION),
        file("twice_16_908_lib.rs", variant()),
    ]);
    assert_eq!(
        rows_in(&reports),
        [
            "again_11: 20 +guessed-module",
            "anon_13: 20 +late",
            "samename_14: 20",
            "samename_15: 0 +untouched-starter",
            "tardy_12: 20 +late",
            "twice_16: refused several-candidates",
        ]
    );
    assert_eq!(reports[4]["sender"], json!({"platform": "canvas", "name": "tardy", "number": 12}));
}

#[test]
fn an_accent_gives_one_id_however_it_is_written() {
    let world = World::new();
    let archive = zip(&[
        file("dos @@_1_assignsubmission_file/lib.rs", SOLUTION),
        file("windows %%_2_assignsubmission_file/lib.rs", SOLUTION),
        file("mac e\u{301}e\u{301}_3_assignsubmission_file/lib.rs", SOLUTION),
    ]);
    // The writer takes only UTF-8, so the other ways to write `é` are patched in.
    let archive = patched(archive, b"dos @@", b"dos \x82\x82");
    let archive = patched(archive, b"windows %%", b"windows \xE9\xE9");
    world.write("class.zip", archive);
    assert_eq!(rows(&world, &["class.zip"]), ["dos éé_1: 20", "mac éé_3: 20", "windows éé_2: 20"]);
}

#[test]
fn a_source_saved_another_way_gets_the_same_marks() {
    // The solution has signs that Windows-1252 lacks.
    let solution = SOLUTION.replace(|c: char| !c.is_ascii(), "?");
    // It compiles only if the accent and the line end are read as they were typed.
    let source = format!("{solution}const _: () = assert!(\"é\n\".len() == 3);");
    let world = World::new();
    let saved = [
        file("be/lib.rs", utf16(&source, u16::to_be_bytes)),
        file("cr/lib.rs", source.replace('\n', "\r")),
        file("le/lib.rs", utf16(&source.replace('\n', "\r\n"), u16::to_le_bytes)),
        file("utf-8/lib.rs", &source),
        file("windows/lib.rs", latin(&source.replace('\n', "\r\n"))),
    ];
    write_all(&world, "class", &saved);
    assert_eq!(
        rows(&world, &["class"]),
        ["be: 20", "cr: 20", "le: 20", "utf-8: 20", "windows: 20 +guessed-encoding"]
    );
}
