//! `cargo lab`

use std::fs;

use super::setup::{Lab, course, with_dynamic_scope};
use crate::world::*;

#[test]
#[ignore = "slow"]
fn try_gives_the_students_own_answer() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write("src/lib.rs", evaluating("if let Cste(5) = e { return Ok(Vint(6)) }"));
    assert_has(
        &lab.cargo(&["lab", "try", "let x = 5 in x"]).ok(),
        &["eval_all [] {| let x = 5 in x |} ⇝ Vint 6"],
    );
    assert_has(&lab.cargo(&["lab", "try", "valeur_de \"y\" []"]).ok(), &["⇝ Error (BadArg \"y\")"]);
    lab.cargo(&["lab", "try", "1 + / 2", "--lang=fr"]).refused(&["`/` est inattendu après `1 +`"]);
    lab.write("lines", "1 +\n-7 / 2\nfun x -> x + 1\n");
    let lines = fs::File::open(world.path("expressions/lines")).unwrap();
    let typed = run(lab.command("cargo", &["lab", "try"]).stdin(lines));
    assert_has(&typed.err, &["ends too soon"]);
    assert_has(&typed.out, &["⇝ Vint (-3)", "⇝ Vf (\"x\", {| x + 1 |}, [])"]);
}

#[test]
#[ignore = "slow"]
fn pack_takes_every_file_that_the_crate_uses() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write(
        "src/lib.rs",
        "mod eval; pub use eval::Solution; pub const NOTE: &str = include_str!(\"../note.txt\");",
    );
    lab.write("src/eval/mod.rs", short_solution());
    lab.write("src/draft.rs", "not Rust");
    lab.write("note.txt", "é");
    assert_has(
        &lab.cargo(&["lab", "pack"]).ok(),
        &["expressions.zip, with note.txt, src/eval/mod.rs, src/lib.rs.", "20 / 20"],
    );
    assert_has(&world.tme(&["grade", "expressions", "expressions/expressions.zip"]).ok(), &["20 / 20"]);
    // The folder is graded as it is now, whatever archive lies in it.
    lab.write("src/eval/mod.rs", with_dynamic_scope(&short_solution(), ""));
    assert_has(&world.tme(&["grade", "expressions", "expressions"]).ok(), &["18.75 / 20"]);

    lab.write(
        "src/lib.rs",
        "macro_rules! with { ($name:ident) => { mod $name; } } with!(eval); pub use eval::Solution;",
    );
    lab.cargo(&["lab", "pack"]).refused(&["no archive was written"]);
    assert!(!world.path("expressions/expressions.zip").exists());
}

#[test]
#[ignore = "slow"]
fn pack_writes_names_that_unzip_reads() {
    /// In the header that starts an archive, the place of the flags of its first file.
    const FLAGS_AT: usize = 6;
    const NAME_IS_UTF_8: u16 = 1 << 11;

    let world = World::sums();
    let lab = Lab::new(&world, "sums", &[]);
    // This folder comes before `src/`, so that its file is the first of the archive.
    lab.write("more/é.rs", "");
    lab.write("src/lib.rs", lab.read("src/lib.rs") + "#[path = \"../more/é.rs\"] mod accent;");
    lab.cargo(&["lab", "pack"]).ok();
    let archive = fs::read(world.path("sums/sums.zip")).unwrap();
    let flags = u16::from_le_bytes([archive[FLAGS_AT], archive[FLAGS_AT + 1]]);
    assert_eq!(flags & NAME_IS_UTF_8, NAME_IS_UTF_8);

    let mut unzip = lab.command("unzip", &["sums.zip", "-d", "unzipped"]);
    run(unzip.env("LC_ALL", "C.UTF-8")).ok();
    assert_eq!(lab.read("unzipped/more/é.rs"), "");
    assert_eq!(lab.read("unzipped/src/lib.rs"), lab.read("src/lib.rs"));
}
