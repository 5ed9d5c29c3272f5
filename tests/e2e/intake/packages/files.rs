//! Which file of the package each file of an upload is.

use super::*;

#[test]
fn a_package_is_found_at_any_depth_and_in_any_wrapping() {
    let world = course();
    let whole = package("plane", &solved_code());
    let litter =
        [file("target/debug/area.rs", "junk"), file(".git/HEAD", ""), file("__MACOSX/src/._lib.rs", PDF)];
    write_all(&world, "class/deep/a/b/plane", &[&whole[..], &litter].concat());
    write_all(&world, "class/only-src/src", &solved_code());
    write_all(&world, "class/inside-src", &solved_code());
    world.write("class/nested.zip", zip(&[file("plane.tar.gz", tar_gz(&under("plane", &whole)))]));
    world.write("class/src-zipped/src.zip", zip(&solved_code()));
    write_all(&world, "class/renamed", &package("mine", &solved_code()));
    write_all(&world, "class/own-build", &whole);
    let own_build = [
        file("Cargo.toml", MANIFEST.replace("2021", "2015")),
        file("build.rs", "compile_error!(\"built\");"),
        file(".cargo/config.toml", "[build]\nrustflags = [\"--nonsense\"]"),
        file("tests/api.rs", "compile_error!(\"built\");"),
    ];
    write_all(&world, "class/own-build", &own_build);
    write_all(&world, "class/untouched", &package("plane", &starter_code()));
    assert_eq!(
        marks(&world, &["plane", "class"]),
        [
            "deep: 20",
            "inside-src: 20",
            "nested: 20",
            "only-src: 20",
            "own-build: 20",
            "renamed: 20",
            "src-zipped: 20",
            "untouched: 0 +untouched-starter"
        ]
    );
}

#[test]
fn a_loose_file_is_placed_by_its_name_or_by_what_it_defines() {
    let world = course();
    let class = [
        file("a-plain/area.rs", right_area()),
        file("b-numbered/area (1).rs", right_area()),
        file("c-capital/Area.rs", right_area()),
        file("d-text/area.rs.txt", right_area()),
        file("e-txt/area.txt", right_area()),
        file("f-any-name.rs", right_area()),
        file("g-mod/mod.rs", solid("6")),
        file("h-flat/mod.rs", solid("6")),
        file("h-flat/cube.rs", cube("side.pow(3)")),
        file("i-utf16/area.rs", utf16(&right_area().replace('\n', "\r\n"), u16::to_le_bytes)),
        file("j-latin/area.rs", latin(&format!("// carré\n{}", right_area()))),
        file("k-document/area.rs", PDF),
        file("k-document/cube.rs", cube("side.pow(3)")),
        file("l-blank/area.rs", ""),
        file("m-unknown/answer.rs", "pub fn carre(n: u32) -> u32 { n * n }"),
        file("n-report/report.pdf", PDF),
    ];
    write_all(&world, "class", &class);
    assert_eq!(
        marks(&world, &["plane", "class"]),
        [
            "a-plain: 10 +from-starter",
            "b-numbered: 10 +guessed-module +from-starter",
            "c-capital: 10 +guessed-module +from-starter",
            "d-text: 10 +guessed-module +from-starter",
            "e-txt: 10 +guessed-module +from-starter",
            "f-any-name: 10 +guessed-module +from-starter",
            "g-mod: 5 +guessed-module +from-starter",
            "h-flat: 10 +guessed-module +guessed-module +from-starter",
            "i-utf16: 10 +from-starter",
            "j-latin: 10 +guessed-encoding +from-starter",
            "k-document: empty not-text",
            "l-blank: empty blank-source",
            "m-unknown: refused unplaced-file",
            "n-report: empty no-source",
        ]
    );
}

#[test]
fn the_one_file_to_write_may_have_any_name() {
    let world = course();
    world.write("reference/words/solution/src/private.rs", "pub fn shout() {}");
    let code = &world.read("reference/words/solution/src/lib.rs");
    write_all(
        &world,
        "class",
        &[file("ada.rs", code), file("alan/main.rs", code), file("grace/lib.rs", code)],
    );
    assert_eq!(marks(&world, &["words", "class"]), ["ada: 20", "alan: 20", "grace: 20"]);
}

#[test]
fn tests_alone_are_no_answer_and_another_package_is_not_taken_in_silence() {
    let world = course();
    world.write("class/ada/lib.rs", world.read("reference/words/solution/src/lib.rs"));
    world.write("class/only-tests/all.rs", world.read("exercises/words/starter/tests/all.rs"));
    write_all(&world, "class/stranger", &[manifest("mine"), file("src/lib.rs", "pub fn other() {}")]);
    assert_eq!(
        marks(&world, &["words", "class"]),
        ["ada: 20", "only-tests: empty no-source", "stranger: 0 +guessed-root"]
    );
}

#[test]
fn a_program_may_be_one_file_of_any_name_or_gain_a_library() {
    let world = World::new();
    let greeting = "fn main() { println!(\"hi\") }";
    let starter =
        [manifest("say-hi"), file("src/main.rs", "fn main() {}"), file("src/bin/tool.rs", "fn main() {}")];
    write_all(&world, "exercises/hi/starter", &starter);
    world.write("reference/hi/solution/src/main.rs", greeting);
    let cases = r#"question = "q1"
        [[group]]
        name = "greets"
        points = 15
        case = [{ name = "plain", stdout = "hi" }]
        [[group]]
        name = "without loops"
        points = 5
        forbid = ["loops"]
        case = [{ name = "again", args = ["x"], stdout = "hi" }]"#;
    world.write("exercises/hi/cases/q1.toml", cases);
    let class = [
        file("any-name.rs", greeting),
        file("library/src/main.rs", "fn main() { say_hi::greet() }"),
        file("library/src/lib.rs", "mod words;\npub fn greet() { println!(\"{}\", crate::words::HI) }"),
        file("library/src/words.rs", "pub const HI: &str = \"hi\";"),
        file("loop-in-library/src/main.rs", "fn main() { say_hi::greet() }"),
        file(
            "loop-in-library/src/lib.rs",
            "pub fn greet() { for word in [\"hi\"] { println!(\"{word}\") } }",
        ),
        file("loose/main.rs", greeting),
        file("loose/tool.rs", "fn main() { println!() }"),
    ];
    write_all(&world, "class", &class);
    assert_eq!(
        marks(&world, &["hi", "class"]),
        ["any-name: 20 +guessed-module", "library: 20", "loop-in-library: 15", "loose: 20 +guessed-module"]
    );
}

#[test]
fn each_platform_gives_one_package_for_each_student() {
    let world = course();
    let whole = zip(&under("plane", &package("plane", &solved_code())));
    let canvas = [
        file("ada_11_501_area-1.rs", right_area()),
        file("ada_11_502_cube.rs", cube("side.pow(3)")),
        file("alan_12_503_plane.zip", &whole),
    ];
    world.write("canvas.zip", zip(&canvas));
    let moodle = [
        file("Ada_1_assignsubmission_file/area.rs", right_area()),
        file("Alan_2_assignsubmission_file_plane.zip", &whole),
    ];
    world.write("moodle.zip", zip(&moodle));
    let metadata = "submission_7:\n  :submitters:\n  - :name: Grace\n    :sid: '9'\n";
    world.write("gradescope/submission_metadata.yml", metadata);
    write_all(&world, "gradescope/submission_7", &solved_code());
    assert_eq!(
        marks(&world, &["plane", "canvas.zip", "moodle.zip", "gradescope"]),
        [
            "Ada_1: 10 +from-starter",
            "Alan_2: 20",
            "Grace_9: 20",
            "ada_11: 15 +guessed-module +guessed-module +from-starter",
            "alan_12: 20"
        ]
    );
}

#[test]
fn a_students_own_modules_and_data_come_along() {
    let world = course();
    let helper = "pub fn times(n: u32) -> u32 { n * n + include_str!(\"zero.txt\").len() as u32 }";
    let with_helper = format!("mod helper;\n{}", area("helper::times(side)"));
    write_all(&world, "class/in-place/src", &solved_code());
    let own = [file("area.rs", &with_helper), file("area/helper.rs", helper), file("area/zero.txt", "")];
    write_all(&world, "class/in-place/src", &own);
    let flat = [file("area.rs", &with_helper), file("helper.rs", helper), file("zero.txt", "")];
    write_all(&world, "class/flat", &flat);
    write_all(&world, "class/as-folder/src", &starter_code());
    world.write("class/as-folder/src/area/mod.rs", right_area());
    write_all(&world, "class/trials/src", &solved_code());
    write_all(
        &world,
        "class/trials/src",
        &[file("main.rs", "fn main() {"), file("bin/try.rs", "fn main() {}")],
    );
    assert_eq!(
        marks(&world, &["plane", "class"]),
        ["as-folder: 10", "flat: 10 +guessed-module +from-starter", "in-place: 20", "trials: 20"]
    );
}

#[test]
fn a_root_that_lacks_its_last_semicolon_is_still_graded() {
    let world = course();
    write_all(&world, "class/ada", &package("plane", &solved_code()));
    world.write("class/ada/src/lib.rs", "pub mod area;\npub mod solid\n");
    let report = &graded(&world, &["plane", "class"])[0];
    assert_eq!(report["status"], "partly-built", "{report:#}");
    assert!(score(report) >= 10.0, "{report:#}");
}
