//! The archive of `cargo lab pack` leaves nothing to choose, so it draws no note.

use super::*;

/// Writes `archive` alone, in a class's folder and in Moodle's zip. Each of the paths holds it once.
pub fn uploads(world: &World, archive: &[u8]) -> [&'static str; 4] {
    world.write("alone.zip", archive);
    world.write("class/packed.zip", archive);
    world.write("folders/packed/sheet.zip", archive);
    world.write("moodle.zip", zip(&[file("packed_1_assignsubmission_file/sheet.zip", archive)]));
    ["alone.zip", "class", "folders", "moodle.zip"]
}

#[test]
fn the_archive_of_a_one_file_sheet_draws_no_note() {
    let one_file = vec![file("src/lib.rs", SOLUTION)];
    let with_modules = vec![
        file(
            "src/lib.rs",
            "mod eval; pub use eval::Solution; const _: &str = include_str!(\"../note.txt\");",
        ),
        file("src/eval/mod.rs", SOLUTION),
        file("note.txt", "é"),
    ];
    for files in [one_file, with_modules] {
        let world = World::new();
        for path in uploads(&world, &zip(&files)) {
            let rows = rows(&world, &[path]);
            assert!(matches!(&rows[..], [row] if row.ends_with(": 20")), "{path}: {rows:?}");
        }
    }
}

#[test]
fn only_a_real_choice_draws_a_note() {
    let world = World::new();
    let packed = file("expressions.zip", zip(&[file("src/lib.rs", SOLUTION)]));
    write_all(&world, "class/copy", &[packed.clone(), file("lib.rs", SOLUTION)]);
    write_all(&world, "class/starter", &[packed, file("lib.rs", STARTER)]);
    assert_eq!(rows(&world, &["class"]), ["copy: 20", "starter: 20 +guessed-root +set-aside"]);
}
