//! Properties of the reference of the `expressions` sheet.

// The grader builds these as separate crates. Here one crate answers to both names.
extern crate self as expressions;
extern crate self as tme_runtime;

#[path = "../exercises/expressions/api.rs"]
mod api;
#[path = "sheets/api.rs"]
mod api_macro;
#[path = "../reference/expressions/fairness.rs"]
mod fairness;
#[path = "../reference/expressions/generate.rs"]
mod generate;
#[path = "../exercises/expressions/syntax.rs"]
mod public_syntax;
#[path = "../reference/expressions/rules.rs"]
mod rules;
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

use std::collections::BTreeSet;
use std::rc::Rc;
use std::{fs, thread};

use proptest::prelude::{Just, ProptestConfig, Strategy, any, prop};
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use proptest::{prop_assert, prop_assert_eq, prop_oneof, proptest};

use ArbreEval::*;
use calls::Call;
use fairness::{Stop, fair};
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
        prop_assert_eq!(&syntax::print(&term).map(|text| public_syntax::parse(&text)), &read_back);
        prop_assert!(public_syntax::print(&term).is_none_or(|text| syntax::parse(&text).as_ref() == Ok(&term)));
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

fn read_toml(path: &str) -> toml::Table {
    fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap().parse().unwrap()
}

/// Reads the notation of a case file, whose `[define]` table is `defined`.
fn read_term(text: &str, defined: Option<&toml::Value>) -> Term {
    let define = |name: &str| Some(read_term(defined?.get(name)?.as_str()?, defined));
    Term::parse_in(text, &term::Scope { define: &define, quote: &syntax::parse }).unwrap()
}

fn call(text: &str) -> Call {
    Call::from_term(&read_term(text, None)).unwrap()
}

fn evaluation(text: &str) -> Call {
    Call::eval_all(List::new(), tree(text))
}

/// A test's own stack is too small for the solution to nest 400 evaluations.
fn on_the_sheets_stack(test: fn()) {
    thread::Builder::new().stack_size(16 << 20).spawn(test).unwrap().join().unwrap();
}

fn generated(question: &str) -> Vec<Call> {
    let mut rng = Rng::new(19);
    (0..300).map(|_| generate::generate(question, &mut rng)).collect()
}

#[test]
fn every_written_case_that_ends_is_fair() {
    for folder in ["exercises/expressions/cases", "reference/expressions/hidden"] {
        for question in (1..=9).map(|n| format!("q{n}")) {
            let file = read_toml(&format!("{folder}/{question}.toml"));
            let groups = file["group"].as_array().unwrap();
            for case in groups.iter().flat_map(|group| group["case"].as_array().unwrap()) {
                let term = read_term(case["call"].as_str().unwrap(), file.get("define"));
                let ends = case["expect"].as_str() != Some("Diverges");
                assert_eq!(fair(&question, &Call::from_term(&term).unwrap()), ends, "{question}: {term}");
            }
        }
    }
}

#[test]
fn two_faults_are_fair_only_when_they_give_the_same_error() {
    for text in
        ["true + 1 / 0", "(1 + true) / 0", "true / 0", "w / 0", "3 (1 / 0)", "(fun x -> x) = w", "1 && w"]
    {
        assert!(!fair("q7", &evaluation(text)), "{text}");
    }
    for text in ["1 / 0 / 0", "v + w", "3 (not 1)", "true = w", "let x = w in 1 / 0", "(fun x -> w) (1 / 0)"]
    {
        assert!(fair("q7", &evaluation(text)), "{text}");
    }
}

#[test]
fn a_call_is_fair_from_the_question_that_introduces_its_parts() {
    for (text, questions) in [
        (r#"valeur_de "x" []"#, "1467"),
        (r#"valeur_de "x" [("y", Vbool true)]"#, "467"),
        ("eval_all [] {| x / 2 |}", "234567"),
        ("eval_all [] {| let x = 1 in x |}", "34567"),
        (r#"eval_all [("x", Vbool true)] {| 1 |}"#, "4567"),
        ("eval_all [] {| if true then 1 else 2 |}", "567"),
        ("eval_all [] {| if true then 1 else f 2 |}", "67"),
        (r#"eval_all [("f", Vf ("x", {| rec g y = y |}, []))] {| 1 |}"#, "7"),
        ("list_var_libres {| rec f x = true + 1 / 0 |}", "8"),
        (r#"analyser "1 - -2 - (3)""#, "9"),
        (r#"analyser "1 - - 2""#, ""),
        (r#"analyser "9223372036854775808""#, ""),
    ] {
        let found: String = ('0'..='9').filter(|n| fair(&format!("q{n}"), &call(text))).collect();
        assert_eq!(found, questions, "{text}");
    }
}

#[test]
fn a_call_is_unfair_past_a_limit() {
    for (shape, within, past) in [
        ("N", (1_i64 << 61) - 1, 1 << 61),
        ("(0 - N - N) * 0", 1 << 60, (1 << 60) + 1),
        ("(rec f n = if n = 0 then 0 else 1 + f (n - 1)) N", 130, 140),
        ("(rec f n = if n = 0 then 0 else f (n - 1) + f (n - 1)) N", 7, 60),
        // The answer doubles at each turn.
        ("(rec f n = if n = 0 then f else let a = f (n - 1) in let b = a in fun x -> x) N", 2, 60),
    ] {
        let is_fair = |n: i64| fair("q7", &evaluation(&shape.replace('N', &n.to_string())));
        assert_eq!((is_fair(within), is_fair(past)), (true, false), "{shape}");
    }
    assert!(!fair("q7", &evaluation("w + (fun x -> x x) (fun x -> x x)")));
}

#[test]
fn a_rule_comes_with_what_a_right_solution_might_evaluate() {
    for (text, name, premises) in [
        ("w + 1", "R2", &["w", "1"][..]),
        ("let x = w in 1", "R7", &["w"]),
        ("true = 1", "R9", &["true", "1"]),
        ("v = w", "R9", &["v", "w"]),
        ("w = true", "R10", &["w", "true"]),
        ("if 0 then 1 else 2", "R14", &["0"]),
        ("if false then 1 else 2", "R15", &["false", "2"]),
        ("1 2", "R17", &["1", "2"]),
        ("(rec f x = 1) w", "R19", &["rec f x = 1", "w"]),
    ] {
        let premises = premises.iter().copied().map(evaluation).collect();
        assert_eq!(rules::rule(&evaluation(text)), Some((name, premises)), "{text}");
    }
    let (_, premises) = rules::rule(&evaluation("(rec f x = 1) 2")).unwrap();
    assert_eq!(
        premises[2],
        call(r#"eval_all [("x", Vint 2); ("f", Vfrec ("f", "x", {| 1 |}, []))] {| 1 |}"#)
    );
    assert_eq!(rules::rule(&evaluation("x")), Some(("R3", vec![call(r#"valeur_de "x" []"#)])));
    assert_eq!(rules::rule(&call(r#"analyser "1""#)), None);
}

#[test]
fn generated_calls_are_seeded_varied_and_fair() {
    for question in (1..=8).map(|n| format!("q{n}")) {
        let calls = generated(&question);
        assert_eq!(calls, generated(&question));
        let kept: BTreeSet<_> =
            calls.iter().filter(|call| fair(&question, call)).map(Data::to_term).collect();
        assert!(kept.len() >= 240, "{question}: {}", kept.len());
        let short = kept.iter().filter(|call| call.size() < 120).count();
        assert!(short >= kept.len() * 3 / 4, "{question}: {short}");
    }
}

#[test]
fn generated_programs_mostly_have_a_value_and_it_is_the_solutions() {
    on_the_sheets_stack(|| {
        for question in (2..=7).map(|n| format!("q{n}")) {
            let mut errors = 0;
            for call in generated(&question) {
                let Call::eval_all(env, e) = &call else { panic!("{call:?}") };
                let answer = Solution::eval_all(env, e).map_err(|error| match error {
                    Erreur::DivisionParZero => Stop::ZeroDivisor,
                    Erreur::ErreurDeType(_) => Stop::WrongKind,
                    _ => Stop::Unbound,
                });
                assert_eq!(fairness::outcome(env, e), answer, "{call:?}");
                errors += usize::from(answer.is_err());
            }
            assert!((15..=60).contains(&errors), "{question}: {errors}");
        }
    });
}

#[test]
fn generated_derivations_use_exactly_the_rules_of_the_sheet() {
    on_the_sheets_stack(|| {
        let mut calls = [generated("q7"), generated("q8")].concat();
        let mut used = BTreeSet::new();
        while let Some(call) = calls.pop() {
            let (name, premises) = rules::rule(&call).unwrap();
            used.insert(name);
            calls.extend(premises);
        }
        let sheet = read_toml("exercises/expressions/sheet.toml");
        assert_eq!(used, sheet["rules"].as_table().unwrap().keys().map(String::as_str).collect());
    });
}
