//! Uploads for a sheet that is a cargo package.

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
            "untouched: 0"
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
    assert_eq!(
        marks(&world, &["words", "class"]),
        ["ada: 20 +guessed-module", "alan: 20 +guessed-module", "grace: 20"]
    );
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

/// Submissions with more than one version of the work.
fn write_versions(world: &World) {
    let starter = package("plane", &starter_code());
    let solved = package("plane", &solved_code());
    let wrong = package("plane", &solved_with("side"));
    write_all(world, "class/backup/plane", &solved);
    write_all(world, "class/backup/plane-old", &wrong);
    write_all(world, "class/beside-starter/plane", &starter);
    write_all(world, "class/beside-starter/mine", &package("mine", &solved_code()));
    write_all(world, "class/draft", &solved);
    world.write("class/draft/src/area2.rs", area("side"));
    write_all(world, "class/loose-over-starter", &starter);
    world.write("class/loose-over-starter/area.rs", right_area());
    write_all(world, "class/numbered/01", &solved);
    write_all(world, "class/numbered/02", &other_assignment());
    write_all(world, "class/other-name", &starter);
    world.write("class/other-name/src/area_final.rs", right_area());
    write_all(world, "class/repository/one", &other_assignment());
    write_all(world, "class/repository/two", &solved);
    write_all(world, "class/repository-unstarted/one", &other_assignment());
    write_all(world, "class/repository-unstarted/two", &starter);
    write_all(world, "class/two-files", &[file("area.rs", area("side")), file("area (1).rs", right_area())]);
    write_all(world, "class/two-packages/v1", &wrong);
    write_all(world, "class/two-packages/v2", &solved);
}

#[test]
fn the_work_is_told_from_starters_backups_and_other_assignments() {
    let world = course();
    write_versions(&world);
    assert_eq!(
        marks(&world, &["plane", "class"]),
        [
            "backup: 20 +guessed-root +set-aside",
            "beside-starter: 20 +guessed-root",
            "draft: 20 +set-aside",
            "loose-over-starter: 10 +guessed-module",
            "numbered: 20 +guessed-root",
            "other-name: 10 +guessed-module",
            "repository: 20 +guessed-root",
            "repository-unstarted: 0",
            "two-files: refused several-candidates",
            "two-packages: refused several-candidates",
        ]
    );
}

#[test]
fn a_decision_settles_what_tme_cannot_know() {
    let world = course();
    write_all(&world, "class/files", &[file("area.rs", area("side")), file("area (1).rs", right_area())]);
    for id in ["by-file", "by-folder"] {
        write_all(&world, &format!("class/{id}/v1"), &package("plane", &solved_with("side")));
        write_all(&world, &format!("class/{id}/v2"), &package("plane", &solved_code()));
    }
    let unknown = "mod mine { pub fn carre(n: u32) -> u32 { n * n } }\npub use mine::carre as square;";
    world.write("class/unknown/answer.rs", unknown);
    world.write("class/mailed/report.pdf", PDF);
    let arguments = ["plane", "class", "--out=out"];
    assert!(graded(&world, &arguments).iter().all(|report| report["score"].is_null()));
    assert_has(&world.read("out/report.html"), &["answer.rs as src"]);

    write_all(&world, "out/mail/src", &solved_code());
    let decisions = r#"
        student.files.file = "area (1).rs"
        student.by-file.file = "v2/src/area.rs"
        student.by-folder.file = "v2"
        student.unknown.file = "answer.rs as src/area.rs"
        student.mailed.file = "mail""#;
    world.write("out/adjustments.toml", decisions);
    let scores: Vec<f64> = graded(&world, &arguments).iter().map(score).collect();
    assert_eq!(scores, [20.0, 20.0, 10.0, 20.0, 10.0]);
}

#[test]
fn a_path_may_lead_to_a_package_into_it_or_to_a_class_of_one() {
    let world = course();
    write_all(&world, "class/ada", &package("plane", &solved_code()));
    for path in ["class", "class/ada", "class/ada/src", "class/ada/src/solid/cube.rs", "class/ada/Cargo.toml"]
    {
        assert_eq!(marks(&world, &["plane", path]), ["ada: 20"], "{path}");
    }
    write_all(&world, "alan", &[file("area.rs", right_area()), file("cube.rs", cube("side.pow(3)"))]);
    assert_eq!(marks(&world, &["plane", "alan"]), ["alan: 15 +guessed-module +from-starter"]);
    let loose = marks(&world, &["plane", "alan/area.rs", "alan/cube.rs"]);
    assert_eq!(loose, ["area: 15 +guessed-module +from-starter"]);

    write_all(&world, "grace/plane", &package("plane", &solved_code()));
    assert_eq!(marks(&world, &["plane", "grace"]), ["grace: 20"]);
    write_all(&world, "grace/words", &other_assignment());
    assert_eq!(marks(&world, &["plane", "grace"]), ["grace: 20 +guessed-root"]);
    assert_eq!(marks(&world, &["words", "grace"]), ["grace: 20 +guessed-root"]);
}

#[test]
fn a_class_of_another_sheet_is_not_graded() {
    let world = course();
    for id in ["ada", "alan"] {
        write_all(&world, &format!("class/{id}"), &other_assignment());
        world.write(&format!("loose/{id}/area.rs"), right_area());
    }
    world.tme(&["grade", "plane", "class"]).refused(&["written for the sheet `words`"]);
    world.tme(&["grade", "words", "loose"]).refused(&["written for the sheet `plane`"]);
}

#[test]
fn a_crate_that_is_not_allowed_gets_one_message_with_those_that_are() {
    let world = course();
    let starter = "exercises/plane/starter";
    world.write(
        &format!("{starter}/Cargo.toml"),
        format!("{MANIFEST}[dependencies]\nunits.path = \"units\"\n"),
    );
    write_all(&world, &format!("{starter}/units"), &[manifest("units"), file("src/lib.rs", "")]);
    world.write(&format!("{starter}/src/main.rs"), "fn main() {}");
    let declared = format!("{MANIFEST}[dependencies]\nsquares = \"1\"\n[dev-dependencies]\nchecks = \"1\"\n");
    let class = [
        file("in-a-body/src/area.rs", area("squares::of(side)")),
        file("in-main/src/main.rs", "fn main() { squares::show() }"),
        file("in-tests/src/area.rs", right_area() + "#[cfg(test)] mod mine { use checks::all; }"),
        file("misspelt/src/area.rs", area("units::nothing(side)")),
    ];
    for id in ["in-a-body", "in-main", "in-tests", "misspelt"] {
        write_all(&world, &format!("class/{id}/src"), &solved_code());
        world.write(&format!("class/{id}/Cargo.toml"), &declared);
    }
    write_all(&world, "class", &class);
    assert_eq!(
        marks(&world, &["plane", "class"]),
        [
            "in-a-body: partly-built partly-built +outside-crates",
            "in-main: 20 +outside-crates",
            "in-tests: 20",
            "misspelt: partly-built partly-built"
        ]
    );
    let english = world.tme(&["grade", "plane", "class/in-a-body"]).ok();
    let message = "The code uses the crate `squares`, which this sheet does not allow.";
    assert_eq!(english.matches(message).count(), 1, "{english}");
    assert_has(&english, &["`std`, `units`."]);
    assert!(!english.contains("cargo add"), "{english}");
    let french = run(world.command(&["grade", "plane", "class/in-a-body"]).env("TME_LANG", "fr")).ok();
    assert_has(&french, &["que ce sujet n'autorise pas", "`std`, `units`."]);
}

#[test]
fn shards_keep_the_students_files_and_only_their_own_code_counts_as_a_copy() {
    let world = course();
    let long = "let mut sum = 0; for row in 0..side { for column in 0..side { if row < side && column < side { \
        sum += 1 } else { sum += 2 * row + 3 * column } } } if sum > side * side { sum -= 1 } sum";
    let given = format!("{LIB}pub fn given(side: u32) -> u32 {{ {long} + 1 }}");
    world.write("exercises/plane/starter/src/lib.rs", &given);
    world.write("class/copier/area.rs", area(&long.replace("sum", "total")));
    world.write("class/original/src/area.rs", area(long));
    for id in ["original", "short-1", "short-2"] {
        world.write(&format!("class/{id}/src/lib.rs"), &given);
    }
    for id in ["short-1", "short-2"] {
        world.write(&format!("class/{id}/src/area.rs"), right_area() + &API_TESTS.replace("plane", "crate"));
    }
    world.tme(&["grade", "plane", "class", "--shard=1/2", "--out=one"]).ok();
    world.tme(&["grade", "plane", "class", "--shard=2/2", "--out=two"]).ok();
    world.tme(&["merge", "one", "two", "--out=out"]).ok();
    assert_eq!(world.read("out/sources/original/src/area.rs"), area(long));
    assert_eq!(world.read("out/starter/src/area.rs"), area(TODO));
    assert!(!world.path("out/sources/copier/src/lib.rs").exists());

    let page = world.read("out/report.html");
    let (_, from_copies) = page.split_once("id=\"copies\"").unwrap();
    let (copies, _) = from_copies.split_once("</section>").unwrap();
    assert_has(copies, &["copier", "original"]);
    assert!(!copies.contains("short-"), "{copies}");
    assert_eq!(marks(&world, &["plane", "out/sources/copier"]), ["copier: 10 +from-starter"]);
}
