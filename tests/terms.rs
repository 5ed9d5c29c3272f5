//! Seeded properties of the term notation.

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
