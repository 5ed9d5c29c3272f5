//! What each view shows of a test or a run that fails, and what none shows of a hidden one.

use serde_json::{Value, json};

use crate::world::*;

/// Every hidden test, run and file of the sheet `words` has this word in its name, its text and its values.
const TELLTALE: &str = "telltale";
const FORMATS: [&str; 5] = ["text", "json", "junit", "github", "gradescope"];

/// The sheet `words` and its class, without the stored results.
fn words() -> World {
    let world = World::new();
    for folder in ["exercises", "reference", "class"] {
        world.copy(repository(&format!("tests/e2e/stored/package/{folder}")).as_ref(), folder);
    }
    world
}

fn feedback(world: &World, id: &str, options: &[&str]) -> String {
    let path = format!("class/{id}");
    world.tme(&[&["grade", "words", &path], options].concat()).ok()
}

fn grade_class(world: &World) {
    world.tme(&["grade", "words", "class", "--out=out"]).ok();
}

fn row(world: &World, id: &str) -> Value {
    let results: Value = serde_json::from_str(&world.read("out/results.json")).unwrap();
    items(&results["submissions"]).find(|row| row["id"] == id).unwrap().clone()
}

fn section<'a>(page: &'a str, id: &str) -> &'a str {
    let (_before, rest) = page.split_once(&format!("<section id=\"{id}\">")).unwrap();
    let (section, _after) = rest.split_once("</section>").unwrap();
    section
}

/// A copy of the submission `id`, with one edit of its code.
fn add_variant(world: &World, id: &str, new_id: &str, find: &str, replace: &str) {
    world.copy(&world.path(&format!("class/{id}")), &format!("class/{new_id}"));
    world.edit(&format!("class/{new_id}/src/text.rs"), find, replace);
}

#[test]
fn every_format_gives_the_assertion_its_sides_a_diff_and_the_prints() {
    let world = words();
    let of_a_test =
        ["tests/api.rs:10 | assert_eq!(lengths(", "- [1, 2]", "+ [1, 2, 3]", "^^^", "measuring a bb ccc"];
    let of_several_lines = ["(- left, + right)", "+ ccc"];
    let of_a_run = ["notes.txt", "one two", "- three", "0, as it must be"];
    for format in ["text", "junit", "github", "gradescope"] {
        let shown = feedback(&world, "short", &["--format", format]);
        assert_has(&shown, &of_a_test);
        assert_has(&shown, &of_several_lines);
        assert_has(&shown, &of_a_run);
    }
    assert_has(
        &feedback(&world, "short", &["--format=github"]),
        &["tests/api.rs,line=15,title=q1 tests%3A 2 / 10"],
    );

    let mut in_french = world.command(&["grade", "words", "class/short"]);
    let french = run(in_french.env("TME_LANG", "fr")).ok();
    assert_has(
        &french,
        &["Attention au dernier mot.", "assertion fausse", "(- gauche, + droite)", "comme attendu"],
    );
}

#[test]
fn a_students_page_shows_a_test_and_a_run() {
    let world = words();
    grade_class(&world);
    let page = world.read("out/students/short.html");
    assert_has(
        &page,
        &["api::three_words", "<dt>left</dt><dd><code>[1, 2]</code>", "<ins>, 3</ins>", "measuring a bb"],
    );
    assert_has(&page, &["<dt>stdin</dt><dd><code>one two</code>", "<code class=\"first\">- three</code>"]);
    assert_has(&page, &["<dt>status</dt>", "Some groups earn a share"]);
    assert!(!page.contains("<dt>call</dt>"));
}

#[test]
fn the_class_page_ranks_tests_and_says_whom_to_look_at() {
    let world = words();
    grade_class(&world);
    let page = world.read("out/report.html");
    assert_has(section(&page, "cases"), &["<b>api::three_words</b>", "<b>3</b> / 6", "hidden case"]);
    // The cut costs two of the five tests of q1, and all of q2.
    assert_has(section(&page, "attention"), &["This cost 14 pt", "do not compile with the code", "renamed"]);
    assert_has(section(&page, "submissions"), &["failed assertion, wrong output"]);
}

#[test]
fn only_values_of_their_own_make_two_students_look_like_copies() {
    let world = words();
    for id in ["half", "renamed", "cut", "short"] {
        add_variant(&world, id, &format!("{id}-too"), "pub fn column", "fn unused() {}\npub fn column");
    }
    grade_class(&world);
    let page = world.read("out/report.html");
    let entries = section(&page, "copies").split("<li>");
    let shared: Vec<&str> = entries.filter(|entry| entry.contains("wrong answers")).collect();
    assert_eq!(shared.len(), 1);
    assert_has(shared[0], &["<bdi>short</bdi>", "<bdi>short-too</bdi>", "3 wrong answers"]);
}

#[test]
fn a_partial_group_keeps_its_share_everywhere() {
    let world = words();
    let gradescope: Value =
        serde_json::from_str(&feedback(&world, "half", &["--format=gradescope"])).unwrap();
    assert_eq!(gradescope["tests"][0]["score"], 6.0);
    assert_has(&feedback(&world, "half", &[]), &["6 / 10  3 of 5 cases pass"]);

    grade_class(&world);
    assert_eq!(score(&row(&world, "half")), 6.0);
    world.write("out/adjustments.toml", "drop = [\"q2/program\"]");
    grade_class(&world);
    assert_eq!(score(&row(&world, "half")), 12.0);
    world.write("out/adjustments.toml", "drop = [\"q1/tests\"]");
    grade_class(&world);
    assert_eq!(score(&row(&world, "panics")), 20.0);
}

#[test]
fn a_cut_is_told_from_a_todo_in_a_test_and_in_a_run() {
    let world = words();
    let results: Value = serde_json::from_str(&feedback(&world, "cut", &["--format=json"])).unwrap();
    let stopped = failures(&results["submissions"][0]);
    assert_eq!(stopped.len(), 2);
    for failure in stopped {
        assert_eq!(failure["verdict"]["cut"], true);
        assert_eq!(failure["lines"][0]["number"], 6);
    }
    let cut = feedback(&world, "cut", &[]);
    assert_has(&cut, &["stopped by a cut: api::in_a_column", "this case reaches src/text.rs:6"]);
    assert!(!cut.contains("todo!") && !cut.contains("not started"), "{cut}");

    // A `todo!()` of the starter's stays one, beside a cut.
    add_variant(&world, "half", "both", "map(str::len)", "frobnicate()");
    assert_has(
        &feedback(&world, "both", &[]),
        &["reaches src/text.rs:2", "reached a todo!() at src/text.rs:6"],
    );
}

#[test]
fn a_cut_call_points_at_the_line_of_its_error() {
    let source = edited(SOLUTION, "Nom(x) => vec![x.clone()],", "Nom(x) => vec![\nx.frobnicate(),\n],");
    let before_the_error = &source[..source.find("\nx.frobnicate").unwrap()];
    let line = before_the_error.lines().count() + 1;
    let world = World::new();
    let english = world.feedback(&source);
    assert_has(&english, &["stopped by a cut", &format!("this case reaches lib.rs:{line},")]);
    assert!(!english.contains("todo!"), "{english}");

    let mut in_french = world.command(&["grade", "expressions", "lib.rs"]);
    let french = run(in_french.env("TME_LANG", "fr")).ok();
    assert_has(&french, &["arrêté par du code retiré", &format!("ce cas atteint lib.rs:{line},")]);
}

#[test]
fn a_missing_function_is_no_todo() {
    let start = SOLUTION.find("fn list_var_libres").unwrap();
    let end = SOLUTION.find("fn analyser").unwrap();
    let shown = World::new().feedback(&format!("{}{}", &SOLUTION[..start], &SOLUTION[end..]));
    assert_has(&shown, &["this case needs a function or a type that is missing"]);
    assert!(!shown.contains("reached a todo!"), "{shown}");
}

/// The submissions fail the hidden cases by an assertion, a panic, a `todo!()`, a cut and a compiler's error.
fn assert_nothing_hidden_is_shown(world: &World) {
    grade_class(world);
    for entry in walkdir::WalkDir::new(world.path("out")).into_iter().map(Result::unwrap) {
        if entry.file_type().is_file() {
            let text = std::fs::read_to_string(entry.path()).unwrap();
            assert!(!text.contains(TELLTALE), "{}:\n{text}", entry.path().display());
        }
    }
    for id in ["short", "renamed", "panics"] {
        for format in FORMATS {
            let mut command = world.command(&["grade", "words", &format!("class/{id}"), "--format", format]);
            let shown = run(command.env("GITHUB_STEP_SUMMARY", world.path("summary.md")));
            assert!(!shown.err.contains(TELLTALE), "{}", shown.err);
            let out = shown.ok();
            assert!(!out.contains(TELLTALE), "{out}");
        }
    }
    let summary = world.read("summary.md");
    assert_has(&summary, &["failed assertion: api::three_words"]);
    assert!(!summary.contains(TELLTALE), "{summary}");
}

#[test]
fn nothing_of_a_hidden_test_or_run_reaches_a_student() {
    let world = words();
    assert_nothing_hidden_is_shown(&world);
    let for_the_instructor = feedback(&world, "short", &["--show-hidden"]);
    assert_has(
        &for_the_instructor,
        &["more::telltale_in_a_file", "telltale message", "measuring telltale data"],
    );
    assert_has(&for_the_instructor, &["telltale_in_a_module", "telltale run", "a telltale input"]);
}

#[test]
fn no_default_question_is_named_after_a_hidden_module() {
    let world = words();
    std::fs::remove_dir_all(world.path("exercises/words/cases")).unwrap();
    std::fs::remove_file(world.path("exercises/words/fr.toml")).unwrap();
    std::fs::remove_file(world.path("reference/words/hidden/q2.toml")).unwrap();
    assert_nothing_hidden_is_shown(&world);
    let right = row(&world, "right");
    let questions: Vec<&Value> = items(&right["questions"]).map(|question| &question["id"]).collect();
    assert_eq!(questions, ["api", "more", "text"]);
}

#[test]
fn a_refused_process_is_named_to_the_student_and_to_the_teacher() {
    let world = words();
    let starts_a_process = "std::process::Command::new(\"true\").status().unwrap(); panic!";
    add_variant(&world, "panics", "spawns", "panic!", starts_a_process);
    world.tme(&["grade", "words", "class/spawns", "--out=out"]).ok();
    assert_has(&world.read("out/students/spawns.html"), &["not allowed", "Grading allows neither"]);
    assert_has(section(&world.read("out/report.html"), "attention"), &["to start a process", "spawns"]);
}

#[test]
fn the_compilers_limit_is_the_one_that_applied() {
    let world = words();
    grade_class(&world);
    let mut results: Value = serde_json::from_str(&world.read("out/results.json")).unwrap();
    results["submissions"][0]["problem"] = json!({ "kind": "compiler-limit", "seconds": 60 });
    results["submissions"][1]["problem"] = json!({ "kind": "compiler-limit" });
    world.write("out/results.json", results.to_string());
    world.tme(&["grade", "words", "class/right", "--out=out"]).ok();
    assert_has(&world.read("out/students/cut.html"), &["it may use 60 s"]);
    assert_has(&world.read("out/students/half.html"), &["it may use 10 s"]);
}

#[test]
fn a_finding_costs_a_partial_group_the_share_of_one_case() {
    let world = World::new();
    world.write("exercises/twice/starter.rs", "pub fn twice(n: u8) -> u32 { todo!() }");
    world.write("reference/twice/solution.rs", "pub fn twice(n: u8) -> u32 { 2 * u32::from(n) }");
    let mut cases = "question = 'q1'\n[[group]]\nname = 'all'\npoints = 20\npartial = true\n".to_owned();
    cases += "generated = 200\n";
    for n in 1..=3 {
        cases += &format!("[[group.case]]\nname = 'of {n}'\ncall = 'twice({n})'\nexpect = '{}'\n", 2 * n);
    }
    world.write("exercises/twice/cases/q1.toml", cases);
    world.write("zero.rs", "pub fn twice(n: u8) -> u32 { 2 * u32::from(n.max(1)) }");
    let mark_with = |decision: &str| {
        world.write("out/adjustments.toml", decision);
        world.tme(&["grade", "twice", "zero.rs", "--out=out"]).ok();
        score(&row(&world, "zero"))
    };
    assert_eq!(mark_with(""), 20.0);
    assert_has(&world.read("out/report.html"), &["5 pt each"]);
    assert_eq!(mark_with("uphold = 'all'"), 15.0);
    assert_eq!(mark_with("forgive = ['twice(0)']"), 20.0);
}

#[test]
fn every_format_gives_the_line_of_a_lint_and_of_forbidden_code() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/lints").as_ref(), ".");
    for format in ["text", "junit", "github", "gradescope"] {
        let untidy = world.tme(&["grade", "total", "out/sources/untidy/untidy.rs", "--format", format]).ok();
        assert_has(&untidy, &["clippy::needless_return", "rustfmt would change", "untidy.rs:2 | return"]);
        let loops = world.tme(&["grade", "total", "out/sources/loops/loops.rs", "--format", format]).ok();
        assert_has(&loops, &["this group forbids loops", "loops.rs:3 | for number"]);
    }
}
