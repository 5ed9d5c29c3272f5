//! An archive that has several entries at one path.

use super::archives::rows_of;
use super::*;
use crate::adjustments::{NO_ZERO, RIGHT, answer};

const EXPECTED: [&str; 5] = [
    "differs: refused unreadable-archive repeated-name",
    "loose: 20",
    "module: refused unreadable-archive repeated-name",
    "prose: 20",
    "same: 20",
];

/// A class in which each path with `again` repeats the one with `first`.
fn class(first: &str, again: &str) -> Vec<Entry> {
    let right = answer("twice", RIGHT);
    vec![
        file(&format!("{first}/differs/lib.rs"), &right),
        file(&format!("{again}/differs/lib.rs"), answer("twice", NO_ZERO)),
        file(&format!("{first}/loose.rs"), &right),
        file(&format!("{again}/loose.rs"), &right),
        file(&format!("{first}/module/lib.rs"), format!("mod more; {right}")),
        file(&format!("{first}/module/more.rs"), "// one"),
        file(&format!("{again}/module/more.rs"), "// two"),
        file(&format!("{first}/prose/lib.rs"), &right),
        file(&format!("{first}/prose/notes.md"), "one"),
        file(&format!("{again}/prose/notes.md"), "two"),
        file(&format!("{first}/same/lib.rs"), &right),
        file(&format!("{again}/same/lib.rs"), &right),
    ]
}

fn assert_only_two_are_refused(name: &str, archive: Vec<u8>, entry: &str) {
    let world = World::new();
    world.write(name, archive);
    assert_eq!(rows_of(&world, name), EXPECTED);
    let results = world.tme(&["grade", "twice", name, "--format=json"]).json();
    let differs = &results["submissions"][0];
    assert_eq!(differs["score"], Value::Null);
    assert_eq!(differs["problem"]["file"], format!("{name} ({entry})"));
}

#[test]
fn a_repeat_in_a_zip_touches_only_its_student() {
    // The writer refuses a repeated name, so it is patched in.
    let archive = patched(zip(&class("first", "again")), b"again/", b"first/");
    assert_only_two_are_refused("class.zip", archive, "first/differs/lib.rs");
}

#[test]
fn two_spellings_of_a_path_are_a_repeat() {
    assert_only_two_are_refused("class.zip", zip(&class("first", "./first")), "./first/differs/lib.rs");
}

#[test]
fn a_repeat_in_a_tar_touches_only_its_student() {
    assert_only_two_are_refused("class.tgz", tar_gz(&class("first", "first")), "first/differs/lib.rs");
}

#[test]
fn a_file_that_tar_was_given_twice_is_one_file() {
    let right = answer("twice", RIGHT);
    let mut tar = tar::Builder::new(Vec::new());
    let mut header = tar::Header::new_gnu();
    header.set_size(right.len() as u64);
    tar.append_data(&mut header, "lib.rs", right.as_bytes()).unwrap();
    header.set_size(0);
    header.set_entry_type(tar::EntryType::Link);
    tar.append_link(&mut header, "lib.rs", "lib.rs").unwrap();
    let world = World::new();
    world.write("linked.tar", tar.into_inner().unwrap());
    assert_eq!(rows_of(&world, "linked.tar"), ["linked: 20"]);
}
