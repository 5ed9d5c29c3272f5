//! Properties of the reference of the `substitution` sheet.

// The grader builds these as separate crates. Here one crate answers to both names.
extern crate self as substitution;
extern crate self as tme_runtime;

#[path = "../exercises/substitution/api.rs"]
mod api;
#[path = "sheets/api.rs"]
mod api_macro;
#[path = "../reference/substitution/fairness.rs"]
mod fairness;
#[path = "../reference/substitution/generate.rs"]
mod generate;
#[path = "../reference/substitution/rules.rs"]
mod rules;
#[allow(dead_code)] // Only the grader uses some of it.
#[path = "../src/runtime/mod.rs"]
mod runtime;
#[path = "../reference/substitution/solution.rs"]
mod solution;
#[path = "../exercises/substitution/syntax.rs"]
mod syntax;
#[path = "../src/term/mod.rs"]
pub mod term;

pub use api::*;
pub use runtime::*;

use Expr::*;
use calls::Call;
use solution::Solution;

fn tree(text: &str) -> Expr {
    Expr::from_term(&syntax::parse(text).unwrap()).unwrap()
}

/// Fair expressions, closed and open.
fn expressions() -> impl Iterator<Item = Expr> {
    let mut rng = Rng::new(1);
    let calls = (0..1000).map(move |_| generate::generate("q5", &mut rng));
    calls.filter(|call| fairness::fair("q5", call)).map(|call| match call {
        Call::reduce(e) => e,
        other => panic!("question 5 is about `reduce`, not {other:?}"),
    })
}

/// The value of `e` by the environment semantics, which owes nothing to `subst`.
fn value(e: &Expr, env: &List<(String, i64)>) -> Option<i64> {
    match e {
        Int(n) => Some(*n),
        Var(x) => env.iter().find(|(name, _)| name == x).map(|(_, n)| *n),
        Binop(Op::Add, e1, e2) => Some(value(e1, env)? + value(e2, env)?),
        Binop(Op::Mul, e1, e2) => Some(value(e1, env)? * value(e2, env)?),
        Let(x, e1, e2) => value(e2, &env.cons((x.clone(), value(e1, env)?))),
    }
}

fn operations(e: &Expr) -> usize {
    match e {
        Int(_) | Var(_) => 0,
        Binop(_, e1, e2) | Let(_, e1, e2) => 1 + operations(e1) + operations(e2),
    }
}

#[test]
fn substitution_stops_at_the_body_of_a_rebinding_let() {
    let substituted = Solution::subst("x", 1, &tree("let x := x + 1 in x * 2"));
    assert_eq!(substituted, tree("let x := 1 + 1 in x * 2"));
}

#[test]
fn small_steps_reach_the_big_step_value_or_its_error() {
    let (mut closed, mut open) = (0, 0);
    for e in expressions() {
        let last = Solution::reduce(&e).unwrap().pop().unwrap();
        match Solution::eval(&e) {
            Ok(n) => {
                assert_eq!(last, Int(n), "{e:?}");
                closed += 1;
            }
            Err(fault) => {
                assert_eq!(Solution::evalstep(&last), Err(fault), "{e:?}");
                open += 1;
            }
        }
    }
    assert!(closed > 500 && open > 100, "{closed} closed, {open} open");
}

#[test]
fn a_sequence_starts_with_its_expression_and_each_step_does_one_operation() {
    for e in expressions() {
        let sequence = Solution::reduce(&e).unwrap();
        assert_eq!(sequence[0], e);
        for pair in sequence.windows(2) {
            assert_eq!(operations(&pair[0]), operations(&pair[1]) + 1, "{pair:?}");
        }
    }
}

#[test]
fn exactly_the_closed_expressions_have_a_value_which_an_environment_gives_too() {
    for e in expressions() {
        assert_eq!(Solution::eval(&e).ok(), value(&e, &List::new()), "{e:?}");
        assert_eq!(Solution::eval(&e).is_ok(), Solution::isclosed(&e), "{e:?}");
    }
}

#[test]
fn substitution_removes_its_variable_and_no_other() {
    for e in expressions() {
        let mut others = Solution::free_vars(&e);
        others.retain(|name| name != "x");
        assert_eq!(Solution::free_vars(&Solution::subst("x", 1, &e)), others, "{e:?}");
    }
}

#[test]
fn a_premise_is_as_fair_as_its_conclusion() {
    let fair = |call: &Call| ["q1", "q2", "q3", "q4", "q5"].iter().any(|q| fairness::fair(q, call));
    let mut rng = Rng::new(2);
    for question in ["q1", "q2", "q3", "q4", "q5"] {
        for call in (0..200).map(|_| generate::generate(question, &mut rng)).filter(fair) {
            let (rule, premises) = rules::rule(&call).unwrap();
            assert!(premises.iter().all(fair), "{rule}: {call:?}");
        }
    }
}

#[test]
fn overflow_is_an_error_and_never_a_case() {
    for e in ["9223372036854775807 + 1", "let x := 4294967296 in x * x"].map(tree) {
        assert_eq!(Solution::eval(&e), Err(Fault::Overflow));
        assert_eq!(Solution::reduce(&e), Err(Fault::Overflow));
        assert!(!fairness::fair("q3", &Call::eval(e)));
    }
}

#[test]
fn no_case_depends_on_the_order_in_which_eval_takes_operands() {
    let fair = |text| fairness::fair("q3", &Call::eval(tree(text)));
    assert!(fair("x + x"));
    assert!(!fair("x + y"));
    assert!(!fair("x + 4294967296 * 4294967296"));
}

#[test]
fn printing_then_parsing_gives_the_same_tree() {
    for e in expressions().take(200) {
        let text = syntax::print(&e.to_term()).unwrap_or_else(|| panic!("{e:?} has no text"));
        assert_eq!(tree(&text), e, "{text}");
    }
}
