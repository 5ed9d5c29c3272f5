//! Properties of the reference of the `expressions` sheet.

// The grader builds these as separate crates. Here one crate answers to both names.
extern crate self as expressions;
extern crate self as tme_runtime;

#[path = "../exercises/expressions/api.rs"]
mod api;
#[allow(dead_code)] // Only the grader uses some of it.
#[path = "../src/runtime/mod.rs"]
mod runtime;
#[path = "../reference/expressions/solution.rs"]
mod solution;
#[path = "../reference/expressions/syntax.rs"]
mod syntax;
#[path = "../src/term/mod.rs"]
pub mod term;

pub use api::*;
pub use runtime::*;

use std::rc::Rc;
use std::thread;

use proptest::prelude::{Just, ProptestConfig, Strategy, any, prop};
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use proptest::{prop_assert, prop_assert_eq, prop_oneof, proptest};

use ArbreEval::*;
use solution::Solution;

fn tree(text: &str) -> ArbreEval {
    Solution::analyser(text).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

fn eval(text: &str) -> Result<Valeur, Erreur> {
    Solution::eval_all(&List::new(), &tree(text))
}

/// Parses then prints, on a quarter of the sheet's stack: a test's own is smaller still.
fn reprint(text: String) -> Option<String> {
    let work = move || syntax::parse(&text).ok().map(|term| syntax::print(&term).unwrap());
    let thread = thread::Builder::new().stack_size(4 << 20).spawn(work);
    thread.unwrap().join().unwrap()
}

fn any_name() -> impl Strategy<Value = String> {
    select(&["x", "f", "_", "x'", "aB_1", "letter", "note"]).prop_map(str::to_owned)
}

fn any_tree() -> impl Strategy<Value = Rc<ArbreEval>> {
    let number = prop_oneof![4 => -2..3_i64, 1 => any::<i64>(), 1 => Just(i64::MIN)];
    let leaf = prop_oneof![number.prop_map(Cste), any_name().prop_map(Nom)];
    leaf.prop_map(Rc::new).prop_recursive(6, 48, 2, |e| {
        let binary = select(vec![Plus, Moins, Mult, Div, Inf, Eq, Et, Ou, Appl]);
        prop_oneof![
            9 => (binary, [e.clone(), e.clone()]).prop_map(|(node, [a, b])| node(a, b)),
            1 => e.clone().prop_map(Non),
            1 => [e.clone(), e.clone(), e.clone()].prop_map(|[a, b, c]| Altern(a, b, c)),
            1 => (any_name(), e.clone(), e.clone()).prop_map(|(x, a, b)| Decl(x, a, b)),
            1 => (any_name(), e.clone()).prop_map(|(x, a)| Fct(x, a)),
            1 => (any_name(), any_name(), e).prop_map(|(f, x, a)| Fctrec(f, x, a)),
        ]
        .prop_map(Rc::new)
    })
}

fn token_soup() -> impl Strategy<Value = String> {
    let tokens = "let in if then else fun function rec not true x f 0 7 9223372036854775808 \
                  + - * / = <= && || -> ( ) (* *) é";
    let token = select(tokens.split(' ').collect::<Vec<_>>());
    (prop::collection::vec(token, 0..12), select(&["", " "])).prop_map(|(tokens, gap)| tokens.join(gap))
}

/// Programs that end: `x`, `y` and `z` are integers, `f` is a function on integers, and the
/// only recursion counts down from 2 at most.
fn integer_program() -> impl Strategy<Value = String> {
    let leaf = select(&["0", "1", "2", "x", "y", "z"]).prop_map(str::to_owned);
    leaf.prop_recursive(4, 32, 3, |e| {
        let shape = select(&[
            "A + B - C",
            "A / B",
            "f A",
            "let X = A in B",
            "let f = fun X -> A in B",
            "let f = (let X = A in fun y -> B) in C",
            "if not (A <= B) && true then C else 0",
            "(rec r X = if X <= 0 || 3 <= X then A else B + r (X - 1)) C",
        ]);
        (shape, select(&["x", "y", "z"]), [e.clone(), e.clone(), e]).prop_map(|(shape, x, [a, b, c])| {
            let shape = shape.replace('X', x).replace('A', &a);
            format!("({})", shape.replace('B', &b).replace('C', &c))
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(19),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn printing_then_parsing_gives_the_same_tree(e in any_tree()) {
        let term = e.to_term();
        let read_back = syntax::print(&term).map(|text| syntax::parse(&text));
        prop_assert_eq!(read_back, Some(Ok(term)));
    }

    #[test]
    fn any_text_gives_a_tree_or_a_column(text in prop_oneof![any::<String>(), token_soup()]) {
        match syntax::parse(&text) {
            Ok(term) => prop_assert!(syntax::print(&term).is_some()),
            Err(why) => prop_assert!(why.starts_with("column "), "{}", why),
        }
    }

    #[test]
    fn a_closed_expression_never_fails_on_an_unbound_name(mut text in integer_program()) {
        for name in Solution::list_var_libres(&tree(&text)) {
            let value = if name == "f" { "fun n -> n" } else { "2" };
            text = format!("let {name} = {value} in {text}");
        }
        prop_assert!(Solution::list_var_libres(&tree(&text)).is_empty());
        let answer = eval(&text);
        let ends_well = matches!(answer, Ok(Valeur::Vint(_)) | Err(Erreur::DivisionParZero));
        prop_assert!(ends_well, "{:?}", answer);
    }
}

#[test]
fn precedences_are_those_of_ocaml() {
    for (text, meaning) in [
        ("a || b || c && d && e", "a || (b || (c && (d && e)))"),
        ("a = b <= c = d && e", "(((a = b) <= c) = d) && e"),
        ("a - b + c / d * e <= f", "((a - b) + ((c / d) * e)) <= f"),
        ("f x y * not a = b", "(((f x) y) * (not a)) = b"),
        ("not f x", "(not f) x"),
        ("f -7", "f - 7"),
        ("-7 * -2", "(-7) * (-2)"),
        ("1 * let x = 2 in x + 3", "1 * (let x = 2 in (x + 3))"),
        ("if a then b else c || d", "if a then b else (c || d)"),
        ("function x -> rec f y = x = y", "fun x -> (rec f y = (x = y))"),
        ("true (* a (* b **) é *) || false", "(0 = 0) || (0 = 1)"),
    ] {
        assert_eq!(tree(text), tree(meaning), "{text}");
    }
}

#[test]
fn a_syntax_error_says_where_and_what() {
    for (text, why) in [
        ("", "column 1: expected an expression"),
        ("(* é *) (1", "column 11: expected `)`"),
        ("let in = 1 in 2", "column 5: expected a name"),
        ("-x", "column 2: expected a 64-bit integer"),
        ("9223372036854775808", "column 1: expected a 64-bit integer"),
        ("1 (* (* *)", "column 11: expected `*)`"),
        ("1 < 2", "column 3: expected an operator or the end of the text"),
    ] {
        assert_eq!(syntax::parse(text), Err(why.to_owned()), "{text}");
    }
}

#[test]
fn printing_keeps_only_the_parentheses_that_help() {
    for text in [
        "-7 / 2 - (-1) - (x - y)",
        "not true && (false || f (-1) (g x) <= -2)",
        "(x = y) = true",
        "let f = fun x -> x in 1 + (if x then 2 else 3)",
    ] {
        assert_eq!(syntax::print(&tree(text).to_term()).as_deref(), Some(text));
    }
}

#[test]
fn what_the_syntax_cannot_spell_is_not_printed() {
    for name in ["", "X", "let", "true", "1", "x y", "x ", "é"] {
        let binder = Fct(name.to_owned(), Rc::new(Cste(0)));
        assert_eq!(syntax::print(&binder.to_term()), None, "{name}");
        assert_eq!(syntax::print(&Nom(name.to_owned()).to_term()), None, "{name}");
    }
    assert_eq!(syntax::print(&Valeur::Vint(1).to_term()), None);
}

#[test]
fn trees_may_be_500_deep_and_no_more() {
    for (before, after) in [
        ("1 + ", ""),
        ("a || ", ""),
        ("", " x"),
        ("1 - (", ")"),
        ("f (", ")"),
        ("not (", ")"),
        ("fun x -> ", ""),
        ("(rec f x = ", ")"),
        ("let x = ", " in x"),
        ("if a then b else ", ""),
    ] {
        let nested = |n| format!("{}x{}", before.repeat(n), after.repeat(n));
        assert!(reprint(nested(499)).is_some(), "{before}x{after}");
        assert_eq!(reprint(nested(500)), None);
        assert_eq!(reprint(nested(100_000)), None);
    }
}

#[test]
fn endless_parentheses_and_comments_do_not_overflow_the_stack() {
    let nested = |open: &str, close: &str| open.repeat(100_000) + "1" + &close.repeat(100_000);
    assert_eq!(reprint(nested("(", ")")), None);
    assert_eq!(reprint(nested("(", "")), None);
    assert_eq!(tree(&(nested("(*", "*)") + "2")), Cste(2));
}

#[test]
fn overflow_is_a_failure() {
    let (min, max) = (i64::MIN, i64::MAX);
    assert_eq!(eval(&format!("{min} + {max}")), Ok(Valeur::Vint(-1)));
    for text in [format!("{max} + 1"), format!("{min} - 1"), format!("{max} * 2"), format!("{min} / -1")] {
        assert!(matches!(eval(&text), Err(Erreur::Failure(_))), "{text}");
    }
}
