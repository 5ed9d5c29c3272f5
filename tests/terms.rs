//! Seeded properties of the term notation, and grammars.

#[path = "../src/runtime/grammar.rs"]
mod grammar;
#[allow(dead_code, unused_imports)]
#[path = "../src/term/mod.rs"]
mod term;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use term::Term;

fn terms() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        any::<i64>().prop_map(Term::Int),
        any::<(bool, u128)>().prop_map(|(is_negative, n)| Term::integer(is_negative, n)),
        any::<u64>().prop_map(|bits| Term::float(f64::from_bits(bits))),
        any::<char>().prop_map(Term::Char),
        any::<bool>().prop_map(Term::Bool),
        vec(any::<char>(), 0..6).prop_map(|text| Term::Str(String::from_iter(text))),
        Just(Term::Any),
        Just(Term::Tuple(vec![])),
    ];
    leaf.prop_recursive(5, 60, 4, |part| {
        prop_oneof![
            vec(part.clone(), 0..4).prop_map(Term::List),
            vec(part.clone(), 2..4).prop_map(Term::Tuple),
            ("[A-Z][a-z_']{0,3}", vec(part.clone(), 0..4))
                .prop_map(|(name, fields)| Term::ctor(&name, fields)),
            vec(part, 2..4).prop_map(|arguments| Term::Call("f".into(), arguments)),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn printing_then_parsing_gives_the_same_term(term in terms()) {
        let text = term.to_string();
        prop_assert!(!text.contains(['\n', '\r']));
        prop_assert_eq!(text.parse(), Ok(term));
    }

    #[test]
    fn any_text_is_a_term_or_has_a_place_at_fault(text in r#"([-()\[\];,"\\_ 0-9Aaé]|\{\||\|\}|\\u\{|\PC){0,20}"#) {
        if let Err(bad) = text.parse::<Term>() {
            prop_assert!(text.get(bad.span).is_some());
        }
    }
}

const SUMS: grammar::Grammar = grammar::Grammar(&[
    ("e", "let NAME := e in e", "Let (_, _, _)"),
    ("e", "sum", "_"),
    ("sum", "sum - call", "Op (Sub, _, _)"),
    ("sum", "call", "_"),
    ("call", "call atom", "App (_, _)"),
    ("call", "atom", "_"),
    ("atom", "INT", "Int _"),
    ("atom", "NAME", "Var _"),
    ("atom", "(e)", "_"),
]);

#[test]
fn a_grammar_parses_and_prints() {
    for (text, term, printed) in [
        ("1-2 -x", "Op (Sub, Op (Sub, Int 1, Int 2), Var \"x\")", "1 - 2 - x"),
        ("1 - (2 - -3)", "Op (Sub, Int 1, Op (Sub, Int 2, Int (-3)))", "1 - (2 - -3)"),
        ("f -1", "Op (Sub, Var \"f\", Int 1)", "f - 1"),
        (
            "let inn:=(e) in sum 1",
            "Let (\"inn\", Var \"e\", App (Var \"sum\", Int 1))",
            "let inn := e in sum 1",
        ),
    ] {
        let term: Term = term.parse().unwrap();
        assert_eq!(SUMS.parse(text).as_ref(), Ok(&term));
        assert_eq!(SUMS.print(&term).as_deref(), Some(printed));
    }
    assert_eq!(SUMS.parse("let x := in 1"), Err("unexpected `in` after `let x :=`".into()));
    assert_eq!(SUMS.parse("(1 -"), Err("the text ends too soon".into()));
    for unspellable in ["Var \"in\"", "Op (Add, Int 1, Int 2)", "[Int 1]"] {
        assert_eq!(SUMS.print(&unspellable.parse().unwrap()), None);
    }
}

#[test]
fn any_category_can_be_quoted_and_a_binder_is_a_token_of_its_own() {
    let grammar = grammar::Grammar(&[
        ("term", "λNAME: type. term", "Lam (_, _, _)"),
        ("term", "NAME", "Var _"),
        ("type", "nat -> type", "Arrow _"),
        ("type", "nat", "Nat"),
    ]);
    for (text, term) in [("λx: nat. x", "Lam (\"x\", Nat, Var \"x\")"), ("nat -> nat", "Arrow Nat")] {
        let term: Term = term.parse().unwrap();
        assert_eq!((grammar.parse(text), grammar.print(&term).as_deref()), (Ok(term), Some(text)));
    }
}
