//! The instructor's side of findings and of costly repairs: the decisions, and what the pages say.

use serde_json::Value;

use crate::plain::{add_sheet, stub};
use crate::world::*;

const COUNT: &str = "n.to_string().len() as u32";
const CASES: &str = "question = 'q1'
[[group]]
name = 'written'
points = 8
case = [{ name = 'one', call = 'digits(7)', expect = '1' }, { name = 'two', call = 'digits(42)', expect = '2' }]
[[group]]
name = 'drawn'
points = 12
generated = 200
";

fn digits(body: &str) -> String {
    format!("pub fn digits(n: u32) -> u32 {{\n    {body}\n}}\n")
}

fn wrong_on(n: u32, answer: u32) -> String {
    digits(&format!("if n == {n} {{ {answer} }} else {{ {COUNT} }}"))
}

/// Three students share the finding `digits(0)`. It is charged only to `table`, who fails most calls.
fn class() -> World {
    let world = World::new();
    add_sheet(&world, "digits", &stub(&digits(COUNT)), &digits(COUNT), CASES);
    world.write("class/ada.rs", wrong_on(0, 0));
    world.write("class/bob.rs", wrong_on(0, 64));
    world.write("class/right.rs", digits(COUNT));
    world.write("class/table.rs", digits("match n { 7 => 1, 42 => 2, _ => 0 }"));
    world
}

fn grade(world: &World, path: &str, decisions: &str) -> Run {
    world.write("out/adjustments.toml", decisions);
    world.tme(&["grade", "digits", path, "--out=out"])
}

/// Gives the notices.
fn decide(world: &World, path: &str, decisions: &str) -> String {
    let run = grade(world, path, decisions);
    assert_eq!(run.code, 0, "{}", run.err);
    run.err
}

fn marks(world: &World) -> Vec<f64> {
    let results: Value = serde_json::from_str(&world.read("out/results.json")).unwrap();
    items(&results["submissions"]).map(score).collect()
}

/// The text of one section of the class's page, without its tags.
fn section(world: &World, id: &str) -> String {
    let page = world.read("out/report.html");
    let (_, rest) = page.split_once(&format!("<section id=\"{id}\"")).unwrap();
    let (markup, _) = rest.split_once("</section>").unwrap();
    let texts: Vec<&str> = markup.split('<').map(|piece| piece.split_once('>').unwrap().1).collect();
    let text = texts.join(" ");
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ").replace("&quot;", "\"").replace("&#x27;", "'").replace("&#x2f;", "/")
}

#[test]
fn a_decision_reaches_the_kept_rows_and_can_be_taken_back() {
    let world = class();
    assert_has(&decide(&world, "class", ""), &["1 finding is undecided"]);
    assert_eq!(marks(&world), [20.0, 20.0, 20.0, 8.0]);
    let undecided = world.read("out/results.json");

    for (decisions, expected) in [
        ("uphold = ['digits(0)']", [8.0, 8.0, 20.0, 8.0]),
        ("forgive = ['''digits (\n  0\n)''']", [20.0; 4]),
        ("uphold = 'all'", [8.0, 8.0, 20.0, 8.0]),
        ("uphold = 'all'\nforgive = ['digits(0)']", [20.0; 4]),
    ] {
        let notices = decide(&world, "class/right.rs", decisions);
        assert!(!notices.contains("finding"), "{notices}");
        assert_eq!(marks(&world), expected, "{decisions}");
    }
    decide(&world, "class/right.rs", "");
    assert_eq!(world.read("out/results.json"), undecided);
}

const MIXED: &str = "uphold = ['digits(0)']
remove = ['table']
[student.ada]
add = 1
also = ['right']
[student.bob]
set = 15
";

#[test]
fn the_other_decisions_apply_after_it() {
    let world = class();
    decide(&world, "class", "");
    let undecided = world.read("out/results.json");
    decide(&world, "class", MIXED);
    assert_eq!(marks(&world), [9.0, 15.0, 9.0]);
    decide(&world, "class/bob.rs", &format!("drop = ['q1/written']\n{MIXED}"));
    assert_eq!(marks(&world), [1.0, 15.0, 1.0]);
    assert_has(&section(&world, "findings"), &["At stake 20 pt"]);
    decide(&world, "class/bob.rs", "");
    assert_eq!(world.read("out/results.json"), undecided);
}

#[test]
fn a_merge_gives_the_bytes_of_one_run() {
    let world = class();
    decide(&world, "class", MIXED);
    let decisions = "--adjustments=out/adjustments.toml";
    for (share, folder) in [("--shard=1/2", "--out=one"), ("--shard=2/2", "--out=two")] {
        let shard = world.tme(&["grade", "digits", "class", share, folder, decisions]);
        assert!(!shard.err.contains("finding"), "{}", shard.err);
        shard.ok();
    }
    world.tme(&["merge", "one", "two", "--out=merged", decisions]).ok();
    for file in ["results.json", "grades.csv", "report.html", "students/ada.html"] {
        assert_eq!(world.read(&format!("merged/{file}")), world.read(&format!("out/{file}")), "{file}");
    }
    assert_has(&world.tme(&["merge", "one", "two", "--out=plain"]).err, &["1 finding is undecided"]);
}

#[test]
fn a_contradiction_is_an_error_and_an_unknown_call_is_a_notice() {
    let world = class();
    grade(&world, "class", "uphold = ['digits(0)']\nforgive = ['digits( 0 )']")
        .refused(&["adjustments.toml:2", "also in `uphold`"]);
    grade(&world, "class", "uphold = 'digits(0)'").refused(&["adjustments.toml:1", "a list of calls"]);
    let notices = decide(&world, "class", "\nuphold = ['digits(10)']");
    assert_has(
        &notices,
        &["adjustments.toml:2: no row has the finding `digits(10)`; the nearest is `digits(0)`"],
    );
    assert_eq!(marks(&world), [20.0, 20.0, 20.0, 8.0]);
}

#[test]
fn the_class_page_lists_a_finding_once() {
    let world = class();
    decide(&world, "class", "");
    let findings = section(&world, "findings");
    assert_eq!(findings.matches("undecided").count(), 1);
    assert_has(
        &findings,
        &[
            "digits(0) · 3 submissions",
            "The solution 1 The students 0 ada , table 64 bob",
            "Charged to table Not charged to ada , bob",
            "Calls that fail 1 to ",
            "At stake 12 pt",
            "half of the calls or more: table",
            r#"uphold = ["digits(0)"]"#,
        ],
    );
    assert!(!section(&world, "attention").contains("None."));
    decide(&world, "class", "forgive = ['digits(0)']");
    assert_has(&section(&world, "findings"), &["submissions · forgiven"]);
    assert_has(&section(&world, "attention"), &["None."]);
}

#[test]
fn the_solution_is_doubted_when_three_quarters_disagree_on_a_function() {
    let world = class();
    world.write("class/bob.rs", wrong_on(1, 0));
    world.write("class/fails-written.rs", digits("n"));
    assert_has(&decide(&world, "class", ""), &["2 findings are undecided"]);
    assert_has(&section(&world, "findings"), &["The solution may be wrong.", "3 of 4"]);
    world.write("class/right-too.rs", digits(COUNT));
    decide(&world, "class", "");
    assert!(!section(&world, "findings").contains("may be wrong"));
}

#[test]
fn a_call_with_quotes_can_be_pasted_and_its_strings_keep_their_spaces() {
    let world = class();
    decide(&world, "class", "");
    let call = "digits(\"a \\\"b\\\\\", '\u{7f}',\n'e\u{301}')";
    let stored = world.read("out/results.json");
    world.write("out/results.json", stored.replace("\"digits(0)\"", &Value::from(call).to_string()));
    decide(&world, "class/right.rs", "");
    let findings = section(&world, "findings");
    let line = &findings[findings.find("forgive = [").unwrap()..];

    decide(&world, "class/right.rs", line);
    assert_eq!(marks(&world), [20.0; 4]);
    assert_has(&decide(&world, "class/right.rs", &edited(line, "a ", "a")), &["no row has the finding"]);
}

#[test]
fn every_view_shows_an_uncharged_finding_as_a_remark() {
    const REMARK: &str = "A remark, which cost you nothing";
    let world = class();
    let view = |format| world.tme(&["grade", "digits", "class/ada.rs", "--format", format]);
    assert_has(&view("text").err, &["1 finding is undecided", "--out"]);
    assert_has(&view("junit").ok(), &["failures=\"0\"", &format!("<system-out>{REMARK}"), "digits(0)"]);
    let github = view("github").ok();
    assert_has(&github, &["::notice file=class/ada.rs"]);
    assert!(!github.contains("::error"), "{github}");
    let gradescope = view("gradescope").json();
    assert_has(gradescope["output"].as_str().unwrap(), &[REMARK, "digits(0)"]);
    assert!(items(&gradescope["tests"]).all(|test| test["status"] == "passed"));

    decide(&world, "class", "");
    let page = world.read("out/students/ada.html");
    assert_has(&page, &[REMARK, "digits(0)"]);
    assert!(!page.contains('✗'));
    assert_has(&section(&world, "groups"), &["q1/drawn 75% · 3 / 4"]);

    decide(&world, "class", "uphold = 'all'");
    let page = world.read("out/students/ada.html");
    assert_has(&page, &["✗", "digits(0)"]);
    assert!(!page.contains(REMARK));
    assert_has(&section(&world, "groups"), &["q1/drawn 25% · 1 / 4"]);
}

#[test]
fn a_costly_repair_comes_first_and_the_mended_copy_is_graded() {
    let world = class();
    let slip = "n.how_many_figures()";
    world.write("class/slip.rs", digits(slip));
    // This one loses as much, but to a `todo!()` of its own.
    world.write("class/idle.rs", digits("todo!()") + "fn unused() -> u32 { nowhere() }\n");
    decide(&world, "class", "");
    let attention = section(&world, "attention");
    assert_has(
        &attention,
        &[
            "need a human A repair cost over a quarter of the points (1) slip slip.rs:",
            "This cost 20 pt. Copy sources/slip to mended/slip",
            "Partly built (1) idle",
        ],
    );
    let lines = "[student.slip]\nfile = \"mended/slip\"";
    assert_has(&attention, &[&lines.replace('\n', " ")]);

    world.copy(&world.path("out/sources/slip"), "out/mended/slip");
    world.edit("out/mended/slip/slip.rs", slip, COUNT);
    assert_has(&decide(&world, "class", lines), &["slip (0 to 20)"]);
    assert!(!section(&world, "attention").contains("slip"));
}

#[test]
fn a_penalty_counts_toward_the_cost_of_a_repair() {
    let world = class();
    world.write("slip.rs", digits(COUNT) + "fn unused() -> u32 { nowhere() }\n");
    for (penalty, heading) in [(5, "Partly built (1)"), (6, "over a quarter of the points (1)")] {
        world.write("exercises/digits/sheet.toml", format!("build_penalty = {penalty}"));
        decide(&world, "slip.rs", "");
        assert_has(&section(&world, "attention"), &[heading]);
    }
}

#[test]
fn a_limit_a_todo_or_a_cut_casts_no_doubt_on_the_solution() {
    let world = class();
    let on_zero = |code: &str| digits(&format!("if n == 0 {{ {code} }} else {{ {COUNT} }}"));
    world.write("class/ada.rs", on_zero("todo!()"));
    world.write("class/bob.rs", on_zero("n.oops()"));
    world.write("class/deep.rs", on_zero("1 + digits(n)"));
    world.write("class/panics.rs", on_zero("panic!(\"no digit\")"));
    decide(&world, "class", "");
    let findings = section(&world, "findings");
    assert_has(&findings, &["panic: no digit", "stack overflow", "not written yet", "stopped by a cut"]);
    assert!(!findings.contains("may be wrong") && !findings.contains("your code"), "{findings}");
}
