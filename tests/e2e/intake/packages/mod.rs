//! Uploads for a sheet that is a cargo package.

mod classes;
mod files;
mod versions;

use super::*;

const MANIFEST: &str = "[package]\nname = \"plane\"\nversion = \"0.1.0\"\nedition = \"2021\"\n";
const LIB: &str = "pub mod area;\npub mod solid;\n";
const AREA_TESTS: &str =
    "#[cfg(test)]\nmod tests { #[test] fn three() { assert_eq!(super::square(3), 9); } }\n";
const API_TESTS: &str = "#[test] fn faces() { assert_eq!(plane::solid::faces(), 6); }
#[test] fn volume() { assert_eq!(plane::solid::cube::volume(2), 8); }
#[test] fn sides() { assert_eq!(plane::area::square(5), 25); }\n";
const TODO: &str = "todo!()";

/// It is worth 10 points.
fn area(body: &str) -> String {
    format!("pub fn square(side: u32) -> u32 {{ {body} }}\n{AREA_TESTS}")
}

/// It is worth 5 points.
fn solid(body: &str) -> String {
    format!("pub mod cube;\npub fn faces() -> u32 {{ {body} }}\n")
}

/// It is worth 5 points.
fn cube(body: &str) -> String {
    format!("pub fn volume(side: u32) -> u32 {{ {body} }}\n")
}

fn right_area() -> String {
    area("side * side")
}

fn manifest(name: &str) -> Entry {
    file("Cargo.toml", MANIFEST.replace("plane", name))
}

fn starter_code() -> Vec<Entry> {
    vec![
        file("lib.rs", LIB),
        file("area.rs", area(TODO)),
        file("solid/mod.rs", solid(TODO)),
        file("solid/cube.rs", cube(TODO)),
    ]
}

fn solved_code() -> Vec<Entry> {
    vec![
        file("lib.rs", LIB),
        file("area.rs", right_area()),
        file("solid/mod.rs", solid("6")),
        file("solid/cube.rs", cube("side.pow(3)")),
    ]
}

/// The solution, with another body for `square`.
fn solved_with(body: &str) -> Vec<Entry> {
    let mut code = solved_code();
    code[1] = file("area.rs", area(body));
    code
}

fn under(folder: &str, entries: &[Entry]) -> Vec<Entry> {
    entries.iter().map(|(path, bytes)| file(&format!("{folder}/{path}"), bytes)).collect()
}

fn package(name: &str, code: &[Entry]) -> Vec<Entry> {
    [vec![manifest(name), file("tests/api.rs", API_TESTS)], under("src", code)].concat()
}

fn other_assignment() -> Vec<Entry> {
    vec![manifest("words"), file("src/lib.rs", "pub fn shout(word: &str) -> String { word.to_uppercase() }")]
}

/// A course with `plane`, and with `words`, which has one file to write.
fn course() -> World {
    let world = World::new();
    write_all(&world, "exercises/plane/starter", &package("plane", &starter_code()));
    write_all(&world, "reference/plane/solution/src", &solved_code());
    write_all(&world, "exercises/words/starter", &other_assignment());
    write_all(&world, "reference/words/solution", &other_assignment());
    world.edit("exercises/words/starter/src/lib.rs", "word.to_uppercase()", TODO);
    let test = "#[test] fn loud() { assert_eq!(words::shout(\"a\"), \"A\"); }";
    world.write("exercises/words/starter/tests/all.rs", test);
    world
}

fn graded(world: &World, arguments: &[&str]) -> Vec<Value> {
    let command = [&["grade", "--format=json"], arguments].concat();
    items(&world.tme(&command).json()["submissions"]).cloned().collect()
}

fn marks(world: &World, arguments: &[&str]) -> Vec<String> {
    rows_in(&graded(world, arguments))
}

#[test]
fn the_archive_of_a_package_draws_no_note() {
    let world = course();
    let mut files = under("src", &solved_code());
    files.push(manifest("plane"));
    for path in super::pack::uploads(&world, &zip(&files)) {
        let rows = marks(&world, &["plane", path]);
        assert!(matches!(&rows[..], [row] if row.ends_with(": 20")), "{path}: {rows:?}");
    }
}
