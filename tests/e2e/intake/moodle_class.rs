//! One Moodle download with all that a class can do to it.

use super::*;

/// A name, the files handed in, and the row that they deserve.
type Student = (&'static str, Vec<Entry>, &'static str);

fn lib(bytes: impl AsRef<[u8]>) -> Vec<Entry> {
    vec![file("lib.rs", bytes)]
}

fn project() -> Vec<Entry> {
    vec![
        file("lab/Cargo.toml", "[dependencies]\nrand = \"0.9\"\n"),
        file("lab/src/lib.rs", SOLUTION),
        file("lab/src/lib.rs~", STARTER),
        file("lab/src/main.rs", "fn main() {}"),
        file("lab/build.rs", "fn main() {}"),
        file("lab/tests/mine.rs", variant()),
        file("lab/target/package/src/lib.rs", variant()),
        file("lab/.git/lib.rs", variant()),
        file("lab/.tme/runner/src/lib.rs", variant()),
        file("__MACOSX/lab/src/._lib.rs", PDF),
    ]
}

fn right() -> Vec<Student> {
    let named = |name| vec![file(name, SOLUTION)];
    let accented = format!("// évalué\n{SOLUTION}");
    let with_module = format!("{SOLUTION}mod env;\nconst _: &str = include_str!(\"notes.md\");");
    vec![
        ("clean", lib(SOLUTION), "20"),
        ("accent é", lib(SOLUTION), "20"),
        ("same name", lib(SOLUTION), "20"),
        ("same name", lib(STARTER), "0 +untouched-starter"),
        ("wrapper", project(), "20"),
        ("zip", vec![file("my lab.zip", zip(&project()))], "20"),
        ("tar", vec![file("lab.tar.gz", tar_gz(&project()))], "20"),
        ("numbered", named("lib (1).rs"), "20"),
        ("capitals", named("LIB.RS"), "20"),
        ("notepad", named("lib.rs.txt"), "20"),
        ("main", vec![file("main.rs", format!("{SOLUTION}fn main() {{}}"))], "20"),
        ("bom crlf", lib(format!("\u{FEFF}{}", SOLUTION.replace('\n', "\r\n"))), "20"),
        ("utf-16", lib(utf16(SOLUTION, u16::to_le_bytes)), "20"),
        ("windows-1252", lib(latin(&accented)), "20 +guessed-encoding"),
        ("copies", [lib(SOLUTION), named("lib (1).rs")].concat(), "20"),
        ("starter too", [lib(STARTER), named("main.rs")].concat(), "20 +guessed-root +set-aside"),
        ("rar too", vec![file("lib.rs", SOLUTION), file("old.rar", "Rar!")], "20 +not-opened"),
        (
            "module",
            vec![file("lib.rs", with_module), file("Env (1).rs", ""), file("notes.md", "")],
            "20 +guessed-module",
        ),
    ]
}

fn wrong() -> Vec<Student> {
    let archive = zip(&lib(SOLUTION));
    let uses = |line: &str| lib(format!("{line}\npub struct Solution;"));
    vec![
        ("two", vec![file("lib.rs", SOLUTION), file("lib (1).rs", variant())], "refused several-candidates"),
        ("pdf", vec![file("answer.pdf", PDF)], "empty no-source"),
        ("renamed pdf", lib(PDF), "empty not-text"),
        ("ocaml", vec![file("eval.ml", "let x = 1;;")], "empty other-language"),
        ("nothing", vec![file("", "")], "empty no-source"),
        ("blank", lib("\n"), "empty blank-source"),
        ("crate", uses("use rand::Rng;"), "build-failed outside-crates"),
        (
            "dependency",
            [uses("use rare_one::X;"), vec![file("Cargo.toml", "[dependencies]\nrare-one = \"1\"")]].concat(),
            "build-failed outside-crates",
        ),
        ("no mod", [uses("use log::X;"), vec![file("log.rs", "")]].concat(), "build-failed does-not-compile"),
        ("cut", vec![file("lab.zip", &archive[..200])], "refused unreadable-archive damaged"),
        (
            "password",
            vec![file("lab.zip", with_header(archive, FLAGS_FIELD, &[1]))],
            "refused unreadable-archive encrypted",
        ),
        ("rar", vec![file("lab.rar", "Rar!\x1A\x07")], "refused unreadable-archive unsupported"),
        ("huge", lib(vec![b' '; 3 * MIB]), "refused over-limit file-bytes"),
    ]
}

#[test]
fn each_student_gets_the_right_row() {
    let mut students = right();
    students.extend(wrong());
    let mut entries = Vec::new();
    let mut expected = Vec::new();
    for (index, (name, files, row)) in students.into_iter().enumerate() {
        let number = 100 + index;
        let folder = format!("{name}_{number}_assignsubmission_file");
        entries.extend(files.iter().map(|(path, bytes)| file(&format!("{folder}/{path}"), bytes)));
        expected.push(format!("{name}_{number}: {row}"));
    }
    expected.sort();
    let world = World::new();
    let download = zip(&entries);
    world.write("download.zip", &download);

    assert_eq!(rows(&world, &["download.zip"]), expected);
    assert_has(
        &world.tme(&["grade", "expressions", "download.zip"]).ok(),
        &["`lib.rs`, `lib (1).rs`", "`answer.pdf`", "`eval.ml` is OCaml", "crate `rand`", "crate `rare_one`"],
    );
    assert_eq!(std::fs::read(world.path("download.zip")).unwrap(), download);
    assert_eq!(std::fs::read_dir(world.path("")).unwrap().count(), 1);
}
