//! What failures on calls drawn from the types cost by default.

use serde_json::{Value, json};

use crate::plain::{add_sheet, stub};
use crate::world::*;

/// The statement would say that `n` is at least 1.
const DIGITS: &str = "pub fn digits(n: u32) -> u32 {
    n.to_string().len() as u32
}
";

const WRITTEN: &str = "[[group]]
name = 'written'
points = 8
case = [{ name = 'one', call = 'digits(7)', expect = '1' }, { name = 'two', call = 'digits(42)', expect = '2' }]
";
const DRAWN: &str = "[[group]]\nname = 'drawn'\npoints = 12\nhint = 'Count again.'\ngenerated = 200\n";

fn sheet(groups: &[&str]) -> World {
    let world = World::new();
    add_sheet(&world, "digits", &stub(DIGITS), DIGITS, &format!("question = 'q1'\n{}", groups.concat()));
    world.write("exercises/digits/sheet.toml", "[limits]\ntime_ms = 300");
    world
}

fn with_body(body: &str) -> String {
    edited(DIGITS, "n.to_string().len() as u32", body)
}

/// Right, except that it does `instead` when `condition` holds.
fn except(condition: &str, instead: &str) -> String {
    with_body(&format!("if {condition} {{ {instead} }} else {{ n.to_string().len() as u32 }}"))
}

fn grade(world: &World, source: &str) -> Value {
    world.write("lib.rs", source);
    world.tme(&["grade", "digits", "lib.rs", "--format=json"]).json()["submissions"][0].take()
}

/// The mark, and whether each finding is charged.
fn outcome(report: &Value) -> (f64, Vec<bool>) {
    (score(report), items(&report["findings"]).map(|finding| finding["charged"] == true).collect())
}

#[test]
fn a_rare_disagreement_is_a_remark_when_the_written_cases_pass() {
    let world = sheet(&[WRITTEN, DRAWN]);
    let report = grade(&world, &except("n == 0", "0"));
    assert_eq!(outcome(&report), (20.0, vec![false]));
    assert_eq!(report["findings"][0]["call"], "digits(0)");
    assert_eq!(failures(&report), Vec::<&Value>::new());

    let feedback = world.tme(&["grade", "digits", "lib.rs"]).ok();
    assert_has(&feedback, &["A remark, which cost you nothing", "1 of 200 calls", "digits(0)", "20 / 20"]);
    assert_has(&feedback, &["1 generated failure at no cost"]);
    assert_has(&world.tme(&["grade", "digits", "lib.rs", "--lang=fr"]).ok(), &["Une remarque"]);
}

#[test]
fn a_failed_written_case_or_an_untouched_function_is_no_finding() {
    let world = sheet(&[WRITTEN, DRAWN]);
    assert_eq!(outcome(&grade(&world, &except("n == 0 || n == 42", "0"))), (0.0, vec![]));
    assert_eq!(outcome(&grade(&sheet(&[DRAWN]), &stub(DIGITS))), (0.0, vec![]));
}

#[test]
fn failing_half_of_the_calls_is_charged() {
    let report = grade(&sheet(&[WRITTEN, DRAWN]), &with_body("match n { 7 => 1, 42 => 2, _ => 0 }"));
    assert_eq!(outcome(&report), (8.0, vec![true]));
    let group = &report["questions"][0]["groups"][1];
    assert_eq!(group["hint"], "Count again.");
    assert_eq!(group["failures"][0]["call"], report["findings"][0]["call"]);
}

#[test]
fn one_answer_to_every_call_is_charged() {
    let solution = "pub fn digits(n: u32) -> bool {\n    n == 3\n}\n";
    let cases = "question = 'q1'\n[[group]]\nname = 'all'\npoints = 20\ngenerated = 200
        case = [{ name = 'no', call = 'digits(7)', expect = 'false' }]";
    let world = World::new();
    add_sheet(&world, "digits", &stub(solution), solution, cases);
    let report = grade(&world, &edited(solution, "n == 3", "n < 0"));
    assert_eq!(outcome(&report), (0.0, vec![true]));
    assert_eq!(report["findings"][0]["failed"], 1);
}

#[test]
fn without_a_written_case_a_wrong_answer_is_charged_and_a_limit_is_not() {
    let world = sheet(&[DRAWN]);
    assert_eq!(outcome(&grade(&world, &except("n == 0", "0"))), (0.0, vec![true]));
    assert_eq!(outcome(&grade(&world, &except("n == 0", "loop {}"))), (12.0, vec![false]));
}

#[test]
fn a_sheet_that_vouches_for_its_calls_has_no_finding() {
    let world = sheet(&[WRITTEN, DRAWN]);
    world.write(
        "reference/digits/fairness.rs",
        "pub fn fair(_: &str, _: &digits::calls::Call) -> bool { true }",
    );
    assert_eq!(outcome(&grade(&world, &except("n == 0", "0"))), (8.0, vec![]));
}

#[test]
fn the_call_that_is_shown_fails_when_it_is_replayed_alone() {
    // A sleep, since its length is the same on every machine. It may last five time limits.
    let slow = "std::thread::sleep(std::time::Duration::from_millis(100)); n.to_string().len() as u32";
    let source = with_body(&format!(
        "if n > 4_000_000_000 {{ loop {{}} }} if n > 1_000_000_000 {{ {slow} }} else {{ n.to_string().len() as u32 }}"
    ));
    let report = grade(&sheet(&[WRITTEN, DRAWN]), &source);
    assert_eq!(outcome(&report), (20.0, vec![false]));
    let call = report["findings"][0]["call"].as_str().unwrap();
    let n: u32 = call["digits(".len()..call.len() - 1].parse().unwrap();
    assert!(n > 4_000_000_000, "{call}");
}

#[test]
fn a_submission_that_always_loops_is_stopped_after_a_few_calls() {
    let world = sheet(&[DRAWN]);
    let report = grade(&world, &with_body("loop {}"));
    assert_eq!(outcome(&report), (0.0, vec![true]));
    let counts = json!({ "cases": 200, "failed": 12, "skipped": 188 });
    assert_eq!(report["questions"][0]["groups"][0]["generated"], counts);

    world.write(
        "reference/digits/fairness.rs",
        "pub fn fair(_: &str, _: &digits::calls::Call) -> bool { true }",
    );
    let report = grade(&world, &with_body("loop {}"));
    assert_eq!(outcome(&report), (0.0, vec![]));
    assert_eq!(report["questions"][0]["groups"][0]["generated"], counts);
}

#[test]
fn a_loop_in_one_function_takes_no_time_from_another() {
    let solution = "pub fn first(n: u8) -> u8 {\n    n\n}\npub fn second(m: u8) -> u8 {\n    m + 1\n}\n";
    let mut cases = "question = 'q1'\n".to_owned();
    for (name, call, expect) in [("a", "first(1)", 1), ("b", "first(2)", 2), ("c", "second(1)", 2)] {
        cases += &format!("[[group]]\nname = '{name}'\npoints = 5\n");
        cases += &format!("case = [{{ name = 'it', call = '{call}', expect = '{expect}' }}]\n");
    }
    let world = World::new();
    add_sheet(&world, "digits", &stub(solution), solution, &cases);
    world.write("exercises/digits/sheet.toml", "[limits]\ntime_ms = 300");
    let slow = edited(solution, "m + 1", "std::thread::sleep(std::time::Duration::from_millis(200)); m + 1");
    assert_eq!(score(&grade(&world, &edited(&slow, "    n\n", "loop {}"))), 5.0);
}

#[test]
#[ignore = "slow"]
fn a_handout_charges_what_grading_does() {
    let world = sheet(&[DRAWN]);
    let hidden = "question = 'q1'\n[[group]]\nname = 'drawn'\ncase = [{ name = 'h', call = 'digits(77)', expect = '2' }]";
    world.write("reference/digits/hidden/q1.toml", hidden);
    world.tme(&["handout", "digits", "lab"]).ok();
    world.write("lab/src/lib.rs", except("n == 0", "0"));
    assert_eq!(score(&grade(&world, &world.read("lab/src/lib.rs"))), 12.0);
    assert_has(
        &world.handout_test("lab", &[]).ok(),
        &["A remark, which cost you nothing", "digits(0)", "12 / 12"],
    );
    world.handout_test("lab", &["--", "--exact", "digits::q1::drawn::1"]).ok();

    world.write("lab/src/lib.rs", with_body("n % 2"));
    assert_eq!(world.handout_test("lab", &[]).code, 101);
}

#[test]
fn a_call_that_fails_only_after_others_is_said_to() {
    let world = sheet(&[WRITTEN, DRAWN]);
    let counter = "use std::sync::atomic::*;\nstatic CALLS: AtomicU32 = AtomicU32::new(0);\n";
    world.write("lib.rs", except("CALLS.fetch_add(1, Ordering::SeqCst) == 150", "0") + counter);
    assert_has(&world.tme(&["grade", "digits", "lib.rs"]).ok(), &["fails only after other calls"]);
}
