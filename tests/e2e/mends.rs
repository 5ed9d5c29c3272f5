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
