//! Properties of the reference of the `little` sheet.

// The grader builds these as separate crates. Here one crate answers to both names.
extern crate self as little;
extern crate self as tme_runtime;

#[path = "../exercises/little/api.rs"]
mod api;
#[path = "sheets/api.rs"]
mod api_macro;
#[path = "../exercises/little/check.rs"]
mod check;
#[path = "../reference/little/fairness.rs"]
mod fairness;
#[path = "../reference/little/generate.rs"]
mod generate;
#[path = "../reference/little/rules.rs"]
mod rules;
#[allow(dead_code)] // Only the grader uses some of it.
#[path = "../src/runtime/mod.rs"]
mod runtime;
#[path = "../reference/little/solution.rs"]
mod solution;
#[path = "../exercises/little/syntax.rs"]
mod syntax;
#[path = "../src/term/mod.rs"]
pub mod term;

pub use api::*;
pub use runtime::*;

use std::collections::BTreeSet;
use std::thread;

use calls::Call;
use fairness::fair;
use solution::Solution;

fn program(text: &str) -> Instr {
    Instr::from_term(&syntax::parse(text).unwrap()).unwrap()
}

fn state(values: &[i64]) -> State {
    ["x", "y", "z"].into_iter().map(str::to_owned).zip(values.iter().copied()).collect()
}

fn generated(question: &str, count: usize) -> Vec<Call> {
    let mut rng = Rng::new(19);
    (0..count).map(|_| generate::generate(question, &mut rng)).filter(|call| fair(question, call)).collect()
}

/// Programs with every construct, and their states.
fn runs(count: usize) -> impl Iterator<Item = (State, Instr)> {
    generated("q4", count).into_iter().filter_map(|call| match call {
        Call::exec(s, i) => Some((s, i)),
        _ => None,
    })
}

fn rules_in_tree(d: &Derivation) -> Vec<String> {
    [format!("{:?}", d.rule)].into_iter().chain(d.premises.iter().flat_map(rules_in_tree)).collect()
}

fn rules_for_blame(call: &Call) -> Vec<String> {
    let (rule, premises) = rules::rule(call).unwrap();
    [rule.to_owned()].into_iter().chain(premises.iter().flat_map(rules_for_blame)).collect()
}

/// The checker's verdict, on the stack that the grader gives it.
fn judge(call: fn() -> Call, text: &str) -> Result<(), String> {
    let answer = syntax::parse(text).unwrap();
    let work = move || check::check::<Solution>(&call(), &answer);
    thread::Builder::new().stack_size(128 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn derivation_size_and_execution_agree() {
    let mut used = BTreeSet::new();
    for (s, i) in runs(400) {
        let (end, tree) = (Solution::exec(&s, &i), Solution::derive_exec(&s, &i));
        let conclusion = end.clone().map(|end| Judgement::Exec(s.clone(), i.clone(), end));
        assert_eq!(tree.clone().map(|d| d.conclusion), conclusion);
        let rules = tree.map(|d| rules_in_tree(&d));
        assert_eq!(Solution::size_exec(&s, &i), rules.clone().and_then(|rules| Ok((rules.len(), end?))));
        if let Ok(rules) = rules {
            assert_eq!(rules, rules_for_blame(&Call::exec(s, i)));
            used.extend(rules);
        }
    }
    assert_eq!(used.len(), 19);
}

#[test]
fn exercises_12_and_13_have_their_closed_forms() {
    let single = program("while (x > y) { y := y + 1 }");
    let nested = program("while (x > y) { while (x > z) { z := z + 1 }; y := y + 1 }");
    let sizes =
        |n: usize| [&single, &nested].map(|i| Solution::size_exec(&state(&[n as i64, 0, 0]), i).unwrap().0);
    assert_eq!(sizes(10), [125, 345]);
    for n in 0..40 {
        assert_eq!(sizes(n), [12 * n + 5, 34 * n + 5]);
    }
}

#[test]
fn printing_then_parsing_gives_the_same_tree() {
    for (_, i) in runs(60) {
        let text = syntax::print(&i.to_term()).unwrap_or_else(|| panic!("{i:?}"));
        assert_eq!(program(&text), i);
    }
}

#[test]
fn overflow_is_an_error() {
    for (x, text) in [(i64::MAX, "x := x + 1"), (i64::MIN, "x := x - 1")] {
        assert_eq!(Solution::exec(&state(&[x]), &program(text)), Err(Stuck::Overflow));
    }
}

#[test]
fn open_endless_and_early_calls_are_unfair() {
    for (question, text, expected) in [
        ("q3", "w := w + 1", true),
        ("q3", "u := 1; w := 1", true),
        ("q3", "u := w", false),
        ("q3", "while (u > w) { x := 1 }", false),
        ("q3", "while (1 > 0) { x := 1 }", false),
        ("q3", "while (x > 0) { x := x + x }", false),
        ("q3", "x := x - 1", false),
        ("q4", "x := x - 1", true),
    ] {
        assert_eq!(fair(question, &Call::exec(state(&[1]), program(text))), expected, "{question}: {text}");
    }
}

#[test]
fn a_wrong_swap_is_rejected_with_its_reason() {
    for (text, reason) in [
        ("v1 := v2; v2 := v1", r#"ends in [("v1", -3); ("v2", -3); ("v3", 8)], where v2 should be 5"#),
        ("v1 := v1 + v2; v2 := v1 - v2; v1 := v1 - v2", "must go through v3"),
        ("t := v1; v1 := v2; v2 := t", r#"mentions "t""#),
        ("while (v1 = v2) { v3 := v1 }", "still running"),
    ] {
        let why = judge(Call::swap, text).unwrap_err();
        assert!(why.contains(reason), "{text}: {why}");
    }
}

#[test]
fn a_factorial_must_compute() {
    // Right up to 6, with small constants only.
    let stage =
        |n| format!("; if (v1 > 1) {{ v1 := v1 - 1; v2 := v2{} }} else {{ v1 := v1 }}", " + v2".repeat(n));
    let unrolled = |stages| format!("v2 := 1{}", (1..=stages).map(stage).collect::<String>());
    for (text, reason) in [
        ("if (v1 = 3) { v2 := 6 } else { v2 := 1 }".to_owned(), "the number 3"),
        (unrolled(5), "where v2 should be 5040"),
        (unrolled(17), "at most 200"),
        ("v2 := 1; while (true) { v2 := v2 + v2 }".to_owned(), "overflows"),
        ("while (true) { turns := 0 }".to_owned(), r#"mentions "turns""#),
    ] {
        let why = judge(Call::factorial, &text).unwrap_err();
        assert!(why.contains(reason), "{text}: {why}");
    }
}

#[test]
fn a_factorial_may_count_up_to_its_answer_by_ones() {
    let by_ones = "v2 := 1; while (v1 > 0) { v3 := v2; v2 := 0; while (v3 > 0) { v4 := v1; \
                   while (v4 > 0) { v2 := v2 + 1; v4 := v4 - 1 }; v3 := v3 - 1 }; v1 := v1 - 1 }";
    assert_eq!(judge(Call::factorial, by_ones), Ok(()));
}

#[test]
fn a_slow_factorial_is_tried_on_every_input() {
    let slow = "v2 := 1; while (v1 > 0) { v3 := v2; v2 := 0; while (v3 > 0) { v2 := v2 + v1; v3 := v3 - 1 }; v1 := v1 - 1 }";
    assert_eq!(judge(Call::factorial, slow), Ok(()));
    for cap in [7, 9, 12, 17] {
        let capped =
            format!("v4 := 0{}; if (v1 > v4) {{ v1 := v4 }} else {{ v1 := v1 }}; {slow}", " + 1".repeat(cap));
        let why = judge(Call::factorial, &capped).unwrap_err();
        assert!(why.contains(&format!(r#"from [("v1", {})"#, cap + 1)), "{why}");
    }
}

#[test]
fn a_factorial_that_is_wrong_only_at_zero_passes_from_one() {
    let text = "v2 := v1; while (v1 > 1) { v1 := v1 - 1; v3 := v1; v4 := v2; while (v3 > 1) { v2 := v2 + v4; v3 := v3 - 1 } }";
    assert_eq!(judge(|| Call::factorial_from(1), text), Ok(()));
    assert!(judge(Call::factorial, text).unwrap_err().contains("where v2 should be 1"));
}
