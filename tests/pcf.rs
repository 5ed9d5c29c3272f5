//! Properties of the reference of the `pcf` sheet.

// The grader builds these as separate crates. Here one crate answers to both names.
extern crate self as pcf;
extern crate self as tme_runtime;

#[path = "../exercises/pcf/api.rs"]
mod api;
#[path = "sheets/api.rs"]
mod api_macro;
#[path = "../reference/pcf/fairness.rs"]
mod fairness;
#[path = "../reference/pcf/generate.rs"]
mod generate;
#[path = "../reference/pcf/rules.rs"]
mod rules;
#[allow(dead_code)] // Only the grader uses some of it.
#[path = "../src/runtime/mod.rs"]
mod runtime;
#[path = "../reference/pcf/solution.rs"]
mod solution;
#[path = "../exercises/pcf/syntax.rs"]
mod syntax;
#[path = "../src/term/mod.rs"]
pub mod term;

pub use api::*;
pub use runtime::*;

use std::collections::BTreeSet;

use calls::Call;
use fairness::fair;
use generate::{erase_env, erase_term, erase_value};
use solution::Solution;

const FACT: &str = "fix f fun n -> ifz n then 1 else n * (f (n - 1))";

fn read<T: Data>(text: &str) -> T {
    T::from_term(&syntax::parse(text).unwrap()).unwrap()
}

fn fair_calls(question: &str, count: usize) -> Vec<Call> {
    let mut rng = Rng::new(1);
    let calls = (0..count).map(|_| generate::generate(question, &mut rng));
    let calls: Vec<_> = calls.filter(|call| fair(question, call)).collect();
    assert!(calls.len() > count * 8 / 10, "only {} of {count} calls are fair", calls.len());
    calls
}

/// The rule and the conclusion of every step in the derivation of `call`.
fn derivation(call: Call) -> Vec<(&'static str, Call)> {
    let (rule, premises) = rules::rule(&call).unwrap();
    premises.into_iter().flat_map(derivation).chain([(rule, call)]).collect()
}

#[test]
fn fact_3_is_6_by_names_and_by_indices() {
    let named = read(&format!("({FACT}) 3"));
    let nameless = read("nameless (fix _ fun _ -> ifz #0 then 1 else #0 * (#1 (#0 - 1))) 3");
    assert_eq!(Solution::eval(&Env::new(), &named), Ok(Value::Nat(6)));
    assert_eq!(Solution::eval_nameless(&DEnv::new(), &nameless), Ok(DValue::DNat(6)));
    assert_eq!(Solution::translate(&Names::new(), &named), Ok(nameless));
}

#[test]
fn named_and_nameless_agree() {
    for call in fair_calls("q1", 3000) {
        let Call::eval(e, t) = &call else { panic!("{call:?} is not of question 1") };
        let expected = match Solution::eval(e, t) {
            Ok(v) => Ok(erase_value(&v)),
            Err(Fault::Unbound(_)) => Err(Fault::OutOfRange),
            Err(other) => Err(other),
        };
        assert_eq!(Solution::eval_nameless(&erase_env(e), &erase_term(e, t)), expected, "{call:?}");
    }
}

#[test]
fn printing_then_parsing_gives_the_same_term() {
    for call in [fair_calls("q2", 60), fair_calls("q3", 60)].concat() {
        let term = call.to_term().parts()[1].clone();
        let text = syntax::print(&term).unwrap_or_else(|| panic!("{term} has no text"));
        assert_eq!(text.starts_with("nameless "), matches!(call, Call::eval_nameless(..)), "{text}");
        assert_eq!(syntax::parse(&text), Ok(term));
    }
}

#[test]
fn generated_cases_use_every_rule_of_the_sheet() {
    let (_, table) = include_str!("../exercises/pcf/sheet.toml").split_once("[rules]").unwrap();
    let listed: BTreeSet<_> = table
        .lines()
        .take_while(|line| *line != "[checks]")
        .filter_map(|line| Some(line.split_once(" = ")?.0))
        .collect();
    let calls = ["q1", "q2", "q3"].into_iter().flat_map(|question| fair_calls(question, 100));
    let used: BTreeSet<_> = calls.flat_map(derivation).map(|(rule, _)| rule).collect();
    assert_eq!(used, listed);
}

#[test]
fn what_the_statement_leaves_open_is_unfair() {
    let open = ["3 (1 / 0)", "x + y", "x / 0", "(fun x -> x) + 1 / 0", "4294967296 * 2147483648"];
    for text in open.into_iter().chain(["fix x x", "(fun x -> x x) (fun x -> x x)"]) {
        assert!(!fair("q1", &Call::eval(Env::new(), read(text))), "{text}");
    }
    assert!(!fair("q2", &Call::translate(Names::new(), read("x y"))));
    assert!(!fair("q3", &Call::eval_nameless(DEnv::new(), read("nameless 3 #0"))));
    assert!(fair("q1", &Call::eval(Env::new(), read("x + x"))));
    assert!(fair("q3", &Call::eval_nameless(DEnv::new(), read("nameless #0 + #1"))));
}
