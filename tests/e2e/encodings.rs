//! Course files that are not in UTF-8.

use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::world::*;

const SHEET: &str = "exercises/sums/sheet.toml";
const RUSSIAN: &str = "Вычисление арифметических выражений";

fn write_in(world: &World, path: &str, text: &str, encoding: &'static Encoding) {
    let (bytes, _encoding, has_lost_characters) = encoding.encode(text);
    assert!(!has_lost_characters);
    world.write(path, bytes);
}

fn titled(title: &str, encoding: &'static Encoding) -> World {
    let world = World::sums();
    let text = edited(&world.read(SHEET), "\"sums\"", &format!("\"{title}\""));
    write_in(&world, SHEET, &text, encoding);
    world
}

fn notes(run: &Run) -> Vec<&str> {
    run.err.lines().filter(|line| line.contains("UTF-8")).collect()
}

fn note(path: &str, code_page: &str) -> String {
    format!(
        "note: {path} is not UTF-8 (line 1). It was read as Windows-1252, but it looks like {code_page}: save it as UTF-8"
    )
}

#[test]
fn another_code_page_is_named() {
    for (title, encoding) in
        [(RUSSIAN, WINDOWS_1251), ("たし算のけいさんをしましょう", SHIFT_JIS), ("计算算术表达式的值", GBK)]
    {
        let run = titled(title, encoding).tme(&["list"]);
        assert_eq!(notes(&run), [note(SHEET, encoding.name())]);
    }
}

#[test]
fn windows_1252_opens_and_is_said_to_be_assumed() {
    let run = titled("Évaluer une somme donnée", WINDOWS_1252).tme(&["list"]);
    let expected = format!(
        "note: {SHEET} is not UTF-8 (line 1). It was read as Windows-1252; if that is wrong, save it as UTF-8"
    );
    assert_eq!(notes(&run), [expected]);
    assert_has(&run.ok(), &["Évaluer une somme donnée"]);
}

#[test]
fn every_command_says_it_once() {
    let world = titled(RUSSIAN, WINDOWS_1251);
    world.write("exercises/sums/data.bin", b"\xFF\x80");
    let commands: [&[&str]; 3] = [
        &["check", "--bless"],
        &["handout", "sums", "lab"],
        &["grade", "sums", "reference/sums/solution.rs"],
    ];
    for command in commands {
        assert_eq!(notes(&world.tme(command)), [note(SHEET, "windows-1251")], "{command:?}");
    }
}
