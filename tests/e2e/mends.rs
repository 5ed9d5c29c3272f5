//! What repairs promise of any slip: no mark rises, little is lost, and the feedback is the student's own.

use std::collections::BTreeMap;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::Value;

use crate::plain::{add_sheet, stub};
use crate::world::*;

/// The report of each submission of `class`, by its name.
fn graded(world: &World, sheet: &str, class: &BTreeMap<String, String>) -> BTreeMap<String, Value> {
    for (name, source) in class {
        world.write(&format!("class/{name}.rs"), source);
    }
    let results = world.tme(&["grade", sheet, "class", "--format=json"]).json();
    items(&results["submissions"]).map(|row| (row["id"].as_str().unwrap().to_owned(), row.clone())).collect()
}

fn seeded() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::ChaCha)
}

/// Where each name, number and sign of `source` is, outside comments and strings.
fn tokens(source: &str) -> Vec<std::ops::Range<usize>> {
    use ra_ap_rustc_lexer::{FrontmatterAllowed, TokenKind, tokenize};
    let mut ranges = Vec::new();
    let mut start = 0;
    for token in tokenize(source, FrontmatterAllowed::No) {
        let end = start + token.len as usize;
        if !matches!(token.kind, TokenKind::Whitespace | TokenKind::LineComment { .. }) {
            ranges.push(start..end);
        }
        start = end;
    }
    ranges
}

/// `source` with one token that starts in `bytes` replaced by what `slip` makes of it.
fn with_slip(
    source: &str,
    bytes: std::ops::Range<usize>,
    slip: fn(&str) -> String,
    random: &mut TestRng,
) -> String {
    let mut places = tokens(source);
    places.retain(|token| bytes.contains(&token.start));
    let token = places[random.random_range(0..places.len())].clone();
    let mut text = source.to_owned();
    text.replace_range(token.clone(), &slip(&source[token]));
    text
}

fn deleted(_token: &str) -> String {
    " ".to_owned()
}

fn misspelt(token: &str) -> String {
    format!("{token}q")
}

/// A known mistake, and the bytes of the code that makes it one.
struct WrongSolution {
    name: String,
    source: String,
    wrong_code: std::ops::Range<usize>,
}

/// The known mistakes of `expressions` that are one edit, and whose text is found as it is written.
fn known_mistakes() -> Vec<WrongSolution> {
    let text = std::fs::read_to_string(repository("reference/expressions/mistakes.toml")).unwrap();
    let file: Value = toml::from_str(&text).unwrap();
    let solution = short_solution();
    let mut mistakes = Vec::new();
    for mistake in items(&file["mistake"]) {
        let [edit] = &mistake["edit"].as_array().unwrap()[..] else { continue };
        let find = edit["find"].as_str().unwrap();
        let replace = edit["replace"].as_str().unwrap();
        let Some(start) = solution.find(find).filter(|_| !replace.trim().is_empty()) else { continue };
        let name = mistake["name"].as_str().unwrap().to_owned();
        let source = edited(&solution, find, replace);
        mistakes.push(WrongSolution { name, source, wrong_code: start..start + replace.len() });
    }
    mistakes
}

/// Adds two slips to the wrong code of every `step`th known mistake.
fn assert_no_mark_rises(step: usize) {
    let mut random = seeded();
    let mut class = BTreeMap::new();
    for WrongSolution { name, source, wrong_code } in known_mistakes().into_iter().step_by(step) {
        class.insert(format!("{name}_deleted"), with_slip(&source, wrong_code.clone(), deleted, &mut random));
        class.insert(format!("{name}_misspelt"), with_slip(&source, wrong_code, misspelt, &mut random));
        class.insert(name, source);
    }
    let reports = graded(&World::without_mistakes("expressions"), "expressions", &class);
    let mut compared = 0;
    for (name, report) in reports.iter().filter(|(_, report)| report["status"] == "partly-built") {
        let (mistake, _slip) = name.split_once('_').unwrap();
        assert!(score(report) <= score(&reports[mistake]), "{name} gains:\n{}", class[name]);
        compared += 1;
    }
    assert!(compared >= class.len() / 2, "only {compared} slips were repaired");
}

#[test]
fn a_slip_added_to_a_known_mistake_never_raises_its_mark() {
    assert_no_mark_rises(8);
}

#[test]
#[ignore = "slow"]
fn a_slip_added_to_any_known_mistake_never_raises_its_mark() {
    assert_no_mark_rises(1);
}

#[test]
#[ignore = "slow"]
fn one_deleted_token_seldom_costs_half_the_marks() {
    let solution = short_solution();
    let mut random = seeded();
    let mut class = BTreeMap::new();
    for trial in 0..100 {
        class.insert(format!("trial-{trial}"), with_slip(&solution, 0..solution.len(), deleted, &mut random));
    }
    let reports = graded(&World::without_mistakes("expressions"), "expressions", &class);
    let marks: Vec<f64> = reports.values().map(score).collect();
    let under_half = marks.iter().filter(|mark| **mark < 10.0).count();
    println!("{under_half} under half: {marks:?}");
    assert!(!marks.contains(&0.0) && under_half <= 10, "{marks:?}");
}

const PRICES: &str = "pub fn price(age: u32, days: u32) -> u32 {
    if days == 0 {
        return 0;
    }
    let daily = match age {
        0..=5 => 1,
        _ => Ticket { rate: 3 }.rate,
    };
    daily * days.min(7)
}

struct Ticket {
    rate: u32,
}
";

const PRICE_CASES: &str = "question = 'q1'
[[group]]
name = 'none'
points = 4
case = [{ name = 'one', call = 'price(30, 0)', expect = '0' }]
[[group]]
name = 'child'
points = 6
case = [{ name = 'one', call = 'price(2, 9)', expect = '7' }]
[[group]]
name = 'adult'
points = 10
case = [{ name = 'one', call = 'price(30, 2)', expect = '6' }]
";

fn prices() -> World {
    let world = World::new();
    let starter = stub(PRICES.split_once("\nstruct").unwrap().0);
    add_sheet(&world, "prices", &starter, PRICES, PRICE_CASES);
    world
}

#[test]
fn a_slip_in_a_plain_sheet_costs_the_calls_that_need_its_code() {
    let slips = [
        ("print", "    let daily", "    println!(\"{}\", nothing);\n    let daily", 20.0),
        (
            "print-call",
            "    let daily",
            "    println!(\"{}\", Some(\n age).map(|n| n / 2));\n    let daily",
            20.0,
        ),
        ("print-names", "    let daily", "    println!(\"{} {x}\", one, x = two);\n    let daily", 20.0),
        ("print-semicolon", "    let daily", "    println!(\"{}\", nothing)\n    let daily", 20.0),
        ("print-bang", "    daily * days", "    println(\"hi\")\n    daily * days", 20.0),
        ("hash", "    let daily", "    # don't count (yet\n    let daily", 20.0),
        ("elif", "0;\n    }", "0;\n    } elif age > 200 {\n 1;\n } elseif age > 300 {\n 2;\n }", 20.0),
        ("function", "pub fn", "pub function", 20.0),
        (
            "variants",
            "struct Ticket",
            "enum Age {\nYoung;\nOld(u8);\n}\nconst AGE: Age = Age::Old(1);\nstruct Ticket",
            20.0,
        ),
        ("dot", "    let daily", "    let Option.Some(_) = Some(1) else { return 0 };\n    let daily", 20.0),
        ("quotes", "    let daily", "    String::new().push(\"!\");\n    let daily", 20.0),
        (
            "conflict",
            "    daily * days.min(7)\n",
            "<<<<<<< a\ndaily * days.min(7)\n=======\n0\n>>>>>>> b\n",
            4.0,
        ),
        ("conflict-arms", "        0..=5 => 1,\n", "<<<<<<< a\n2 => 1,\n=======\n2 => 0,\n>>>>>>> b\n", 4.0),
        (
            "conflict-blank",
            "    daily * days.min(7)\n",
            "<<<<<<< a\n=======\ndaily * days.min(7)\n>>>>>>> b\n",
            20.0,
        ),
        ("old-arrow", "0..=5 =>", "0..=5 =", 20.0),
        ("one-colon", "days.min(7)", "u32:min(days, 7)", 20.0),
        ("half-arrow", "-> u32", "> u32", 20.0),
        ("statement", "daily * days", "daily.oops() * days", 4.0),
        ("no-value", "    daily * days.min(7)\n", "    let _total = daily;\n", 4.0),
        ("semicolon", "days.min(7)", "days.min(7);", 20.0),
        ("misspelt", "daily * days", "dayly * days", 20.0),
        ("other-name", "daily * days", "daily2 * days", 4.0),
        ("unwrap", "days.min(7)", "7.min(days.checked_sub(0))", 4.0),
        ("field", "    rate: u32,\n", "    rate: u32,\n    owners: Table<u8, u8>,\n", 20.0),
        ("between-arms", "        _ =>", "        now the others\n        _ =>", 20.0),
        ("pattern", "0..=5 => 1,", "0..=5 => 1,\n        Old(_) => 2,", 10.0),
        ("bare-name", "0..=5 => 1,", "0..=5 => 1,\n        Old => years,", 10.0),
        ("bracket", "days.min(7)", "days.min(7", 20.0),
        ("two-readings", "daily * days.min(7)", "(daily + 0 * days.min(7)", 4.0),
        ("open-brace", "days == 0 {", "days == 0", 20.0),
        ("last-head", "    rate: u32,\n}\n", "    rate: u32,\n}\nfn later(n: u32) -> Vec<", 20.0),
        ("other-language", "let daily", "var daily", 20.0),
        ("last-line", "    rate: u32,\n}\n", "    rate: u32,\n}\nfn later(n: u32", 20.0),
    ];
    let mut class = BTreeMap::new();
    for (name, find, replace, _) in slips {
        class.insert(name.to_owned(), edited(PRICES, find, replace));
    }
    let reports = graded(&prices(), "prices", &class);
    let mut faults = Vec::new();
    for (name, _, _, mark) in slips {
        let problem = &reports[name]["problem"];
        let shows_stub = problem["errors"].as_str().unwrap().contains("todo!");
        if score(&reports[name]) != mark || shows_stub {
            faults.push(format!("{name}: {} {problem:#}", reports[name]["score"]));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

const RIGHT_CODE: &str = "    let daily = match age {";

#[test]
fn no_repair_does_away_with_wrong_code() {
    // Each line of wrong code goes before `RIGHT_CODE`, first as it compiles and then with a slip.
    let mistakes = [
        (
            "print",
            "let mut v = vec![0, days]; println!(\"{:?}\", v.drain(1..).count()); let days = v[v.len() - 1];",
            "{:?}",
            "{:?} {nothing}",
        ),
        ("print-panic", "println!(\"{}\", [0; 1][days as usize]);", "{}", "{} {}"),
        ("print-overflow", "println!(\"{:?}\", (1 - days, 0));", "{:?}", "{}"),
        ("no-comma", "let days = match days {\n2 => 0,\n_ => days,\n};", "2 => 0,", "case 2: return 0;"),
        (
            "keyword",
            "let days = match Some(days) {\nSome(2) => 0,\nSome(n) => n,\nNone => 0,\n};",
            "Some(2) => 0,",
            "when Some(2) then 0",
        ),
        ("grouping", "let days = 0 * (1 + days);", "* (", "* "),
        ("call", "let days = u32::from(0 * (1 + days));", "* (", "* "),
        ("operator", "let days = { 1 - days.min(1) * 1 };", "- days.min(1) * 1", "days"),
        ("assignment", "let mut n = days;\nn = 0;\nlet days = n;", "n = 0", "other = 0"),
        ("arrow", "let days = match days {\n2 => 0,\n_ => days,\n};", "2 =>", "2 then"),
        (
            "constructor",
            "let days = match Ok::<u32, u32>(days) {\nOk(2) => 0,\nOk(n) => n,\nErr(_) => 0,\n};",
            "Ok(2)",
            "(2)",
        ),
    ];
    let mut class = BTreeMap::new();
    for (name, wrong_code, find, slip) in mistakes {
        let before_right_code = |code: &str| edited(PRICES, RIGHT_CODE, &format!("    {code}\n{RIGHT_CODE}"));
        class.insert(name.to_owned(), before_right_code(wrong_code));
        class.insert(format!("{name}-slip"), before_right_code(&edited(wrong_code, find, slip)));
    }
    let reports = graded(&prices(), "prices", &class);
    let mut gains = Vec::new();
    for (name, ..) in mistakes {
        let wrong = &reports[name];
        let with_slip = &reports[&format!("{name}-slip")];
        assert!(wrong["problem"].is_null() && score(wrong) < 20.0, "{wrong:#}");
        assert_eq!(with_slip["status"], "partly-built", "{name}");
        if score(with_slip) > score(wrong) {
            gains.push(name);
        }
    }
    assert!(gains.is_empty(), "{gains:?}");
}

#[test]
fn where_stdout_is_graded_only_other_prints_are_free() {
    let solution = "fn main() {\n    println!(\"3\");\n}\n";
    let cases =
        "question = 'q1'\n[[group]]\nname = 'all'\npoints = 20\ncase = [{ name = 'it', stdout = '3' }]";
    let world = World::new();
    add_sheet(&world, "three", "fn main() {\n    todo!()\n}\n", solution, cases);
    let mut class = BTreeMap::new();
    for print in ["println", "eprintln"] {
        class.insert(
            print.to_owned(),
            edited(solution, "\n}", &format!("\n    {print}!(\"{{}}\", nothing);\n}}")),
        );
    }
    let reports = graded(&world, "three", &class);
    assert_eq!(score(&reports["println"]), 0.0);
    assert_eq!(score(&reports["eprintln"]), 20.0);
}

const TWICE: &str = "pub fn twice(n: u32) -> u32 {\n    n * 2\n}\n";
const NEXT: &str = "pub fn next(n: u32) -> u32 {\n    n + 1\n}\n";

/// A package whose starter does not compile on purpose. `twice` and `next` have a test each, and share a file.
fn sheet_to_mend() -> World {
    let world = World::new();
    let starter = "exercises/mend/starter";
    let manifest = "[package]\nname = 'mend'\nversion = '0.1.0'\nedition = '2021'\n";
    let tests = "#[test]\nfn twice() { assert_eq!(mend::parts::twice(2), 4); }
        #[test]\nfn next() { assert_eq!(mend::parts::next(2), 3); }\n";
    world.write(&format!("{starter}/Cargo.toml"), manifest);
    world.write(&format!("{starter}/tests/all.rs"), tests);
    world.write(&format!("{starter}/src/lib.rs"), "pub mod parts;\n");
    world.write(&format!("{starter}/src/parts.rs"), edited(TWICE, "\n}", "") + &edited(NEXT, "+ 1", "+ 1;"));
    world.write("reference/mend/solution/src/parts.rs", format!("{TWICE}{NEXT}"));
    world
}

#[test]
fn where_mending_is_the_exercise_a_slip_costs_its_own_function() {
    let slips = [
        ("no-close", "\n}", ""),
        ("no-open", " {", ""),
        ("no-keyword", "pub fn twice(", "twice(("),
        ("spare-brace", "\n}", "\n}\n}"),
        ("parenthesis", "n * 2", "(n * 2"),
        ("attribute", "pub fn twice(", "/// Doubles.\n#[cfg(any())]\npub fn twice(("),
        ("quote", "n * 2", "let _ = \"a;\n    n * 2"),
        ("semicolon", "n * 2", "let m = n\n    m * 2"),
        ("print", "n * 2", "println!(\"{}\");\n    n * 2"),
        ("twins", TWICE, &TWICE.repeat(2)),
    ];
    let world = sheet_to_mend();
    for (name, find, replace) in slips {
        world.write(&format!("class/{name}/src/lib.rs"), "pub mod parts;\n");
        world.write(&format!("class/{name}/src/parts.rs"), edited(TWICE, find, replace) + NEXT);
    }
    let reports = graded(&world, "mend", &BTreeMap::new());
    for (name, ..) in slips {
        assert_eq!(score(&reports[name]), 10.0, "{name}: {:#}", reports[name]["problem"]);
    }
}

#[test]
fn feedback_says_what_was_changed_in_both_languages() {
    let world = prices();
    world.write("lib.rs", edited(PRICES, "daily * days", "dayly * days"));
    let english = world.tme(&["grade", "prices", "lib.rs"]).ok();
    assert_has(&english, &["lib.rs:9: `dayly * days.min(7)` was read as `daily * days.min(7)`"]);
    let french = run(world.command(&["grade", "prices", "lib.rs"]).env("TME_LANG", "fr")).ok();
    assert_has(&french, &["`dayly * days.min(7)` a été lu comme `daily * days.min(7)`"]);
}

#[test]
fn an_error_that_a_repair_caused_is_not_shown() {
    let world = prices();
    world.write("lib.rs", edited(PRICES, "rate: u32", "rate: Euros"));
    let feedback = world.tme(&["grade", "prices", "lib.rs"]).ok();
    assert_has(&feedback, &["lib.rs:7: this arm was cut, because of another repair", "lib: 10 / 20"]);
    assert_eq!(feedback.matches("error[").count(), 1, "{feedback}");
}

#[test]
fn a_name_that_a_cut_removed_is_not_reported_as_unknown() {
    let mut class = BTreeMap::new();
    class.insert("variable".to_owned(), edited(PRICES, "    let daily", "    the price\n    let daily"));
    class.insert("type".to_owned(), edited(PRICES, "struct Ticket", "record Ticket"));
    class.insert("function".to_owned(), "\n".to_owned() + &edited(PRICES, "pub fn", "pub procedure"));
    for (name, report) in graded(&prices(), "prices", &class) {
        let problem = &report["problem"];
        assert_eq!(report["status"], "partly-built", "{name}");
        assert!(!problem.to_string().contains("cannot find"), "{name}: {problem:#}");
        assert!(items(&problem["repairs"]).all(|repair| repair["line"] != 1), "{name}: {problem:#}");
    }
}

#[test]
fn a_case_that_reaches_a_cut_names_the_broken_arm() {
    let world = prices();
    world.write("lib.rs", edited(PRICES, "0..=5 => 1", "case 2: 1"));
    assert_has(&world.tme(&["grade", "prices", "lib.rs"]).ok(), &["this case reaches lib.rs:6,"]);
    world.write("lib.rs", edited(PRICES, "_ => Ticket { rate: 3 }.rate", "default: 3"));
    assert_has(&world.tme(&["grade", "prices", "lib.rs"]).ok(), &["this case reaches lib.rs:7,"]);
}

#[test]
fn stored_results_with_a_mended_line_still_open() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/mended").as_ref(), ".");
    let rows =
        || serde_json::from_str::<Value>(&world.read("out/results.json")).unwrap()["submissions"].take();
    let stored = rows();
    world.write("zz-late.rs", world.read("reference/prices/solution.rs"));
    world.tme(&["grade", "prices", "zz-late.rs", "--out=out"]).ok();
    assert_eq!(rows()[0], stored[0]);
    assert_has(&world.read("out/students/slips.html"), &["was read as", "this print was left out"]);
}
