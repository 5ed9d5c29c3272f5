//! No secret reaches a student.

use std::fs;
use std::io::Write;

use serde_json::{Value, json};

use crate::world::*;

const SUMS_SOLUTION: &str = "reference/sums/solution.rs";
const WORDS_SOLUTION: &str = "reference/words/solution/src/text.rs";
const WORDS_STARTER: &str = "exercises/words/starter/src/text.rs";
const HIDDEN_CASE: &str = "question = 'q1'\n[[group]]\nname = 'telltale'\n";

/// A course whose one sheet, `words`, is a package.
fn words() -> World {
    let world = World::new();
    for side in ["exercises", "reference"] {
        world.copy(repository(&format!("tests/e2e/stored/package/{side}")).as_ref(), side);
    }
    world
}

/// The same code, with other comments and another layout.
fn disguised(code: &str) -> String {
    format!("// Write your answer here.\n{}", code.replace("    ", "\t/* todo */ "))
}

#[track_caller]
fn assert_no_handout(world: &World, sheet: &str, message: &str) {
    world.tme(&["handout", sheet, "lab"]).refused(&[message]);
    assert!(!world.path("lab").exists());
}

#[test]
fn a_file_with_a_private_name_is_refused() {
    let names = "solution.rs Solution.RS solution.rs~ solution.rs.bak #solution.rs# my_solution.rs solution.pdf \
        cases/solution.rs seed.toml mistakes.toml generate.rs rules.rs.orig answers.json hidden.zip";
    for name in names.split(' ') {
        let world = World::sums();
        world.write(&format!("exercises/sums/{name}"), "anything");
        assert_no_handout(&world, "sums", &format!("exercises/sums/{name} has a private name"));
    }
}

#[test]
fn a_folder_with_a_private_name_is_refused() {
    for folder in ["hidden", "Hidden", "cases/hidden", "solution", "solution.bak", "starter/hidden"] {
        let world = words();
        world.write(&format!("exercises/words/{folder}/q1.toml"), HIDDEN_CASE);
        assert_no_handout(&world, "words", &format!("exercises/words/{folder}/ has a private name"));
    }
}

#[test]
fn a_private_file_under_another_name_is_refused() {
    let world = World::sums();
    world.write("exercises/sums/notes.txt", disguised(&world.read(SUMS_SOLUTION)));
    assert_no_handout(
        &world,
        "sums",
        &format!("exercises/sums/notes.txt has the contents of {SUMS_SOLUTION}"),
    );

    for (private, copy) in [
        (WORDS_SOLUTION, "exercises/words/starter/src/text.rs.bak"),
        ("reference/words/hidden/q2.toml", "exercises/words/more.txt"),
        ("reference/words/hidden/q2.toml", "exercises/words/starter/q2.toml"),
        ("reference/words/hidden/tests/more.rs", "exercises/words/starter/tests/more.rs"),
    ] {
        let world = words();
        world.write(copy, world.read(private));
        assert_no_handout(&world, "words", &format!("{copy} has the contents of {private}"));
    }
}

#[test]
fn a_starter_that_is_the_solution_is_refused() {
    for starter in ["exercises/sums/starter.rs", "exercises/sums/starter.fr.rs"] {
        let world = World::sums();
        world.write(starter, disguised(&world.read(SUMS_SOLUTION)));
        assert_no_handout(&world, "sums", &format!("{starter} is the solution"));
    }

    let world = words();
    let solution = world.read(WORDS_SOLUTION);
    world.write(WORDS_STARTER, disguised(&solution));
    assert_no_handout(&world, "words", "exercises/words/starter/ is the solution");

    world.write(
        WORDS_SOLUTION,
        format!("{solution}#[test] fn hidden() {{ assert_eq!(column(\"\"), \"\"); }}"),
    );
    assert_no_handout(&world, "words", "exercises/words/starter/ is the solution");
}

#[test]
fn a_starter_that_earns_full_marks_is_refused() {
    for starter in ["exercises/sums/starter.rs", "exercises/sums/starter.fr.rs"] {
        let world = World::sums();
        world.write(starter, format!("#![allow(unused)]\n{}", world.read(SUMS_SOLUTION)));
        assert_no_handout(&world, "sums", &format!("{starter} is a solution: it earns full marks"));
        assert_eq!(world.tme(&["check"]).code, 1);
    }

    let world = words();
    let solution = world.read(WORDS_SOLUTION);
    world.write(WORDS_STARTER, &solution);
    world.write(
        WORDS_SOLUTION,
        format!("#[allow(dead_code)]\nfn helper() {{}}\n{}", solution.replace("//!", "//")),
    );
    assert_no_handout(&world, "words", "exercises/words/starter/ is a solution: it earns full marks");
}

#[test]
fn a_solution_inside_other_text_is_refused() {
    for (file, mark) in
        [("starter.rs", "// "), ("starter.rs", "    /// "), ("statement.md", ""), ("statement.md", "> ")]
    {
        let world = World::sums();
        let path = format!("exercises/sums/{file}");
        let mut text = world.read(&path);
        for line in format!("```rust\n{}```", world.read(SUMS_SOLUTION)).lines() {
            text += &format!("{mark}{line}\n");
        }
        world.write(&path, text);
        assert_no_handout(&world, "sums", &format!("{path} holds the whole text of {SUMS_SOLUTION}"));
    }
}

#[test]
fn a_private_file_in_an_archive_is_refused() {
    let world = World::sums();
    let mut zip = zip::ZipWriter::new(fs::File::create(world.path("exercises/sums/data.zip")).unwrap());
    zip.start_file("old/notes.txt", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(world.read(SUMS_SOLUTION).as_bytes()).unwrap();
    zip.finish().unwrap();
    let leak = format!("exercises/sums/data.zip/old/notes.txt has the contents of {SUMS_SOLUTION}");
    assert_no_handout(&world, "sums", &leak);
}

#[test]
fn another_sheets_private_file_is_refused_but_a_sheet_may_build_on_it() {
    let world = words();
    let last_week = "pub fn one() -> u8 { 1 }\n";
    world.write("exercises/one/starter.rs", "pub fn one() -> u8 { todo!() }\n");
    world.write("reference/one/solution.rs", last_week);
    let test = "#[test] fn is_two() { assert_eq!(two(), 2); }\n";
    world.write("exercises/two/starter.rs", format!("{last_week}pub fn two() -> u8 {{ todo!() }}\n{test}"));
    world.write("reference/two/solution.rs", format!("{last_week}pub fn two() -> u8 {{ 2 }}\n{test}"));
    for private in ["reference/one/solution.rs", "reference/words/hidden/q2.toml"] {
        world.write("exercises/two/notes.txt", world.read(private));
        assert_no_handout(&world, "two", &format!("exercises/two/notes.txt is a copy of {private}"));
    }
    fs::remove_file(world.path("exercises/two/notes.txt")).unwrap();
    world.tme(&["handout", "two", "lab"]).ok();

    let root = "exercises/words/starter/src/lib.rs";
    world.write(root, format!("{}pub mod one;\n", world.read(root)));
    world.write("exercises/words/starter/src/one.rs", last_week);
    world.tme(&["handout", "words", "package"]).ok();
    assert_eq!(world.read("package/src/one.rs"), last_week);
}

#[cfg(unix)]
#[test]
fn a_link_is_refused() {
    for link in ["exercises/words", "exercises/words/cases", "exercises/words/starter/src/lib.rs"] {
        let world = words();
        fs::rename(world.path(link), world.path("moved")).unwrap();
        std::os::unix::fs::symlink(world.path("moved"), world.path(link)).unwrap();
        assert_no_handout(&world, "words", &format!("{link} is a link to "));
    }
}

#[test]
fn an_update_is_refused_and_check_says_the_same() {
    let world = World::sums();
    world.tme(&["handout", "sums", "lab"]).ok();
    let readme = world.read("lab/README.md");
    world.write("exercises/sums/statement.md", "Another statement.");
    world.write("exercises/sums/solution.rs", world.read(SUMS_SOLUTION));
    let leak = "exercises/sums/solution.rs has a private name";
    world.tme(&["handout", "sums", "lab", "--update"]).refused(&[leak]);
    assert_eq!(world.read("lab/README.md"), readme);
    assert!(!world.path("lab/sheet/solution.rs").exists());

    let checked = world.tme(&["check"]);
    assert_eq!(checked.code, 1, "{}", checked.err);
    assert_has(&checked.out, &["FAILED  nothing private is in exercises/sums/", leak]);
}

#[test]
fn an_honest_package_is_handed_out() {
    let world = words();
    let root = "pub mod rules;\npub mod solution;\npub mod text;\n";
    let given = "pub fn limit() -> usize { 3 }\n";
    for folder in ["exercises/words/starter", "reference/words/solution"] {
        world.write(&format!("{folder}/src/lib.rs"), root);
        world.write(&format!("{folder}/src/rules.rs"), given);
    }
    let stub = "pub fn solve() -> u8 { todo!() }\n";
    world.write("exercises/words/starter/src/solution.rs", stub);
    world.write("reference/words/solution/src/solution.rs", "pub fn solve() -> u8 { 1 }\n");
    world.write("exercises/words/rules.md", "The rules of the game.");
    world.tme(&["handout", "words", "lab"]).ok();
    assert_eq!(world.read("lab/src/solution.rs"), stub);
    assert_eq!(world.read("lab/src/rules.rs"), given);
}

#[test]
fn a_starter_that_differs_only_in_a_test_is_handed_out() {
    let world = World::new();
    let code = |answer| {
        format!("pub fn two() -> u8 {{ 2 }}\n#[test] fn is_two() {{ assert_eq!(two(), {answer}); }}\n")
    };
    world.write("exercises/two/starter.rs", code("3"));
    world.write("reference/two/solution.rs", code("2"));
    world.tme(&["handout", "two", "lab"]).ok();
    assert_eq!(world.read("lab/src/lib.rs"), code("3"));
}

/// What `tme check` says of the files that nothing reads. It must pass all the same.
fn unread(world: &World) -> Vec<String> {
    let out = world.tme(&["check"]).ok();
    out.lines().filter_map(|line| line.strip_prefix("  note    nothing reads ")).map(str::to_owned).collect()
}

#[test]
fn check_names_each_file_that_nothing_reads() {
    let world = World::sums();
    world.write("exercises/sums/statement.md", "See ![the tree](tree.png).");
    world.write("exercises/sums/tree.png", "");
    world.write("exercises/sums/seed_of_ideas.txt", "");
    world.write("reference/sums/cases/q1.toml", HIDDEN_CASE);
    world.write("reference/sums/hidden/more.rs", "#[test] fn more() {}");
    world.write("reference/sums/mistake.toml", "");
    world.write("reference/sums/sheet.toml", "");
    world.write("reference/sums/solution.rs~", "");
    let expected = [
        "exercises/sums/seed_of_ideas.txt: it is public all the same, so move it to reference/sums/ unless it is for students",
        "reference/sums/cases/q1.toml: hidden cases go in reference/sums/hidden/*.toml, and public ones in exercises/sums/cases/*.toml",
        "reference/sums/hidden/more.rs: the hidden tests of a sheet of one file go in reference/sums/solution.rs",
        "reference/sums/mistake.toml: did you mean reference/sums/mistakes.toml?",
        "reference/sums/sheet.toml: did you mean exercises/sums/sheet.toml?",
        "reference/sums/solution.rs~: it looks like an editor's backup, so remove it",
    ];
    assert_eq!(unread(&world), expected);
}

#[test]
fn check_names_the_unread_files_of_a_package() {
    let world = words();
    world.write("reference/words/hidden/cases/q1.toml", HIDDEN_CASE);
    world.write("reference/words/hidden/test/extra.rs", "#[test] fn extra() {}");
    let expected = [
        "reference/words/hidden/cases/q1.toml: hidden cases go in reference/words/hidden/*.toml, and public ones in exercises/words/cases/*.toml",
        "reference/words/hidden/test/extra.rs: hidden tests go directly in reference/words/hidden/tests/, and a module needs its `mod`",
    ];
    assert_eq!(unread(&world), expected);
}

#[test]
fn on_gradescope_an_error_of_the_course_is_a_zero_that_quotes_nothing() {
    let world = World::sums();
    world.write("reference/sums/hidden/q1.toml", HIDDEN_CASE);
    let run = world.tme(&["grade", "sums", SUMS_SOLUTION, "--format=gradescope"]);
    let page: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(run.code, 2);
    assert_eq!(page["score"], 0);
    assert_has(page["output"].as_str().unwrap(), &["no mark yet. This is not your fault."]);
    assert!(!run.out.contains("telltale"), "{}", run.out);
    assert_has(&run.err, &["telltale"]);
}

#[test]
fn on_gradescope_work_that_was_not_read_is_a_zero_with_its_cause() {
    let world = World::sums();
    world.write("mine/answer.pdf", "%PDF-");
    let page = world.tme(&["grade", "sums", "mine", "--format=gradescope"]).json();
    assert_eq!(page["score"], 0);
    assert_has(page["output"].as_str().unwrap(), &["no mark", "answer.pdf"]);
}

#[test]
fn a_graders_error_is_not_quoted_on_a_students_page() {
    let world = World::sums();
    world.write("failed.rs", world.read(SUMS_SOLUTION));
    world.tme(&["grade", "sums", "failed.rs", "--shard=1/1", "--out=first"]).ok();
    let mut results: Value = serde_json::from_str(&world.read("first/results.json")).unwrap();
    let row = &mut results["submissions"][0];
    row["status"] = json!("grader-error");
    row["score"] = Value::Null;
    row["problem"] = json!({ "kind": "grader-error", "message": "telltale" });
    world.write("first/results.json", results.to_string());

    assert_has(&world.tme(&["merge", "first", "--out=merged"]).err, &["telltale"]);
    let page = world.read("merged/students/failed.html");
    assert_has(&page, &["This is not your fault."]);
    assert!(!page.contains("telltale"));
}

#[test]
fn no_name_is_a_command_in_githubs_log() {
    let world = World::sums();
    let name = "##[error]a\n::error::b\r  ::error::c";
    let option = format!("--{name}");
    // The first is a file that is missing, and the second an option that does not exist.
    for argument in [name, &option] {
        let run = run(world.command(&["grade", "sums", argument]).env("GITHUB_ACTIONS", "true"));
        assert_has(&run.err, &[r"##\[error]a"]);
        let commands = run.err.split(['\n', '\r']).filter(|line| line.trim_start().starts_with("::"));
        assert_eq!(commands.count(), 0, "{}", run.err);
        assert!(!run.err.contains("##["), "{}", run.err);
    }
}

#[test]
fn the_github_format_defuses_stderr_without_githubs_variable() {
    let world = World::sums();
    world.write("class/right.rs", world.read(SUMS_SOLUTION));
    world.write("class/##[error]a.rs", world.read("exercises/sums/starter.rs"));
    // They give a note, an error and a fault in the command line.
    for argument in ["class", "##[error]absent.rs", "--##[error]a"] {
        for format in [&["--format=github"][..], &["--format", "github"]] {
            let run = world.tme(&[&["grade", "sums", argument], format].concat());
            assert_has(&run.err, &[r"##\[error]a"]);
            assert!(!run.err.contains("##["), "{}", run.err);
        }
    }
}
