//! Properties of the reference of the `scope` sheet.

// The grader builds the runtime as a crate apart. Here one crate answers to both names.
extern crate self as scope;
extern crate self as tme_runtime;

#[path = "../reference/scope/solution/src/alpha.rs"]
mod alpha;
#[path = "sheets/api.rs"]
mod api_macro;
#[path = "../exercises/scope/starter/src/ast.rs"]
mod ast;
#[path = "../exercises/scope/check.rs"]
mod check;
#[path = "../reference/scope/solution/src/env.rs"]
mod env;
#[path = "../reference/scope/fairness.rs"]
mod fairness;
#[path = "../reference/scope/generate.rs"]
mod generate;
#[path = "../reference/scope/solution/src/hoist.rs"]
mod hoist;
#[path = "../reference/scope/rules.rs"]
mod rules;
#[path = "../reference/scope/solution/src/run.rs"]
mod run;
#[allow(dead_code)] // Only the grader uses some of it.
#[path = "../src/runtime/mod.rs"]
mod runtime;
#[path = "../reference/scope/solution/src/subst.rs"]
mod subst;
#[path = "../exercises/scope/syntax.rs"]
mod syntax;
#[path = "../src/term/mod.rs"]
pub mod term;

pub use runtime::*;

use alpha::equivalent;
use ast::{Binding, Cmd, Expr, Op};
use calls::Call;
use env::eval;
use rules::unfold::{Scoping, magnitude, unfold};
use run::{dynamically, statically};
use subst::{free_vars, subst};

/// The grader writes this module, and the conversions below it.
mod calls {
    use crate::ast::{Binding, Cmd, Expr};

    #[allow(non_camel_case_types)]
    #[derive(Debug, PartialEq)]
    pub enum Call {
        lookup(Vec<Binding>, String),
        eval(Vec<Binding>, Expr),
        equivalent(Expr, Expr),
        free_vars(Expr),
        subst(String, Expr, Expr),
        statically(Vec<Binding>, Cmd),
        dynamically(Vec<Binding>, Cmd),
        declared(Cmd),
        hoisted(Vec<Binding>, Cmd),
    }
}

impl_data! { Op, Term::ctor, Add (Self::Add) [] Mul (Self::Mul) [] }
impl_data! {
    Expr, Term::ctor,
    Int (Self::Int) [i64]
    Var (Self::Var) [String]
    Binop (Self::Binop) [Op, Box<Expr>, Box<Expr>]
    Let (Self::Let) [String, Box<Expr>, Box<Expr>]
}
impl_data! {
    Cmd, Term::ctor,
    Skip (Self::Skip) []
    Print (Self::Print) [Expr]
    Assign (Self::Assign) [String, Expr]
    Seq (Self::Seq) [Box<Cmd>, Box<Cmd>]
    If (Self::If) [Expr, Box<Cmd>, Box<Cmd>]
    Local (Self::Local) [String, Expr, Box<Cmd>]
    Proc (Self::Proc) [String, Box<Cmd>, Box<Cmd>]
    Call (Self::Call) [String]
    Declare (Self::Declare) [String, Expr]
}

fn read<T: Data>(text: &str) -> T {
    T::from_term(&syntax::parse(text).unwrap()).unwrap()
}

fn fair_calls(question: &str) -> Vec<Call> {
    let mut rng = Rng::new(1);
    let mut calls: Vec<Call> = (0..600).map(|_| generate::generate(question, &mut rng)).collect();
    calls.retain(|call| fairness::fair(question, call));
    assert!(calls.len() > 400, "{question} has only {} fair calls", calls.len());
    calls
}

fn global_x(n: i64) -> Vec<Binding> {
    vec![("x".to_owned(), n)]
}

/// Whether the checker finds that `b` is `a`, up to bound names.
fn is_same_for_the_checker(a: &Expr, b: &Expr) -> bool {
    let changes_nothing = Call::subst("absent".to_owned(), Expr::Int(0), a.clone());
    check::check(&changes_nothing, &b.to_term()).is_ok()
}

#[test]
fn the_examples_of_the_slides_come_out() {
    let foo = read("proc foo { print x; x := x + 1; print x } in foo(); { let x := 20 in foo() }; foo()");
    assert_eq!(statically(&global_x(10), &foo).unwrap().printed, [10, 11, 11, 12, 12, 13]);
    assert_eq!(dynamically(&global_x(10), &foo).unwrap().printed, [10, 11, 20, 21, 11, 12]);

    let with_var = read("proc f { x := 1; if 0 { var x := 2 } else { skip } } in f(); print x");
    assert_eq!(hoist::hoisted(&global_x(0), &with_var).unwrap().printed, [0]);
}

#[test]
fn an_environment_does_what_substitution_does() {
    for call in fair_calls("q1") {
        let Call::eval(env, e) = call else { continue };
        let mut substituted = e.clone();
        for (x, n) in env.iter().rev() {
            substituted = subst(x, &Expr::Int(*n), &substituted);
        }
        assert_eq!(eval(&env, &e), eval(&[], &substituted), "{e:?}");
    }
}

#[test]
fn equivalence_is_equality_of_de_bruijn_forms() {
    let mut renamed = 0;
    let mut different = 0;
    for call in fair_calls("q2") {
        let Call::equivalent(a, b) = call else { panic!("question 2 has one function") };
        assert_eq!(equivalent(&a, &b), is_same_for_the_checker(&a, &b), "{a:?} {b:?}");
        if !equivalent(&a, &b) {
            different += 1;
        } else if a != b {
            renamed += 1;
        }
    }
    assert!(renamed > 100 && different > 100, "{renamed} renamed, {different} different");
}

#[test]
fn a_substitution_means_what_a_let_means() {
    for call in fair_calls("q3") {
        let Call::subst(x, s, e) = &call else { continue };
        let answer = subst(x, s, e);
        assert_eq!(check::check(&call, &answer.to_term()), Ok(()));

        let with_let = Expr::Let(x.clone(), Box::new(s.clone()), Box::new(e.clone()));
        let env: Vec<Binding> = free_vars(&with_let).into_iter().zip(2..).collect();
        if magnitude(&env, &with_let).is_some() {
            assert_eq!(eval(&env, &answer), eval(&env, &with_let), "{call:?}");
        }
    }
}

#[test]
fn the_checker_takes_any_fresh_name_and_says_what_is_wrong() {
    let call = Call::subst("x".to_owned(), read("y"), read("let y := 1 in x + y"));
    let verdict = |answer: &str| check::check(&call, &read::<Expr>(answer).to_term());
    assert_eq!(verdict("let anything := 1 in y + anything"), Ok(()));
    assert_eq!(verdict("let x := 1 in y + x"), Ok(()));
    for (answer, reason) in [
        ("let y := 1 in y + y", "`y` must stay free, but a `let` captures it"),
        ("let z := 1 in y + y", "a bound variable was replaced, or has lost its `let`"),
        ("let z := 1 in x + z", "`x` is still free where it must be replaced"),
        ("y + 1", "the tree differs from the right one by more than its bound names"),
    ] {
        assert_eq!(verdict(answer), Err(reason.to_owned()));
    }
}

#[test]
fn a_call_does_what_its_body_does_in_its_place() {
    let mut differ = 0;
    for call in fair_calls("q4") {
        let Call::statically(env, c) = call else { panic!("question 4 has one function") };
        // Without procedures the two scopes agree, so each is checked against the other.
        let unfolded = unfold(Scoping::Static, &env, &c).unwrap();
        assert_eq!(statically(&env, &c), dynamically(&env, &unfolded.program), "{c:?}");
        let Some(unfolded) = unfold(Scoping::Dynamic, &env, &c) else { continue };
        assert_eq!(dynamically(&env, &c), statically(&env, &unfolded.program), "{c:?}");
        if statically(&env, &c) != dynamically(&env, &c) {
            differ += 1;
        }
    }
    assert!(differ > 100, "only {differ} programs tell the two scopes apart");
}

#[test]
fn what_the_rules_leave_open_is_unfair() {
    for program in
        ["print a + b", "a := b", "proc f { f() } in f()", "var x := 1", "x := x * 4611686018427387904"]
    {
        assert!(!fairness::fair("q5", &Call::dynamically(global_x(1), read(program))), "{program}");
    }
    assert!(!fairness::fair("q6", &Call::hoisted(global_x(1), read("var x := 1"))));
    assert!(fairness::fair("q5", &Call::dynamically(global_x(1), read("print a; print b"))));
}

#[test]
fn each_derivation_ends_and_uses_the_rules_of_both_statements() {
    let statements =
        [include_str!("../exercises/scope/statement.md"), include_str!("../exercises/scope/statement.fr.md")];
    let mut to_derive = vec![Call::statically(Vec::new(), Cmd::Skip)];
    for question in ["q1", "q2", "q3", "q4", "q5", "q6"] {
        to_derive.extend(fair_calls(question));
    }
    let mut used = std::collections::BTreeSet::new();
    while let Some(call) = to_derive.pop() {
        let (rule, premises) = rules::rule(&call).unwrap();
        used.insert(rule);
        to_derive.extend(premises);
    }
    let sheet: toml::Table = include_str!("../exercises/scope/sheet.toml").parse().unwrap();
    assert_eq!(used, sheet["rules"].as_table().unwrap().keys().map(String::as_str).collect());
    for rule in used {
        assert!(statements.iter().all(|statement| statement.contains(&format!("\n{rule}  "))), "{rule}");
    }
}

#[test]
fn a_printed_program_reads_back() {
    for call in fair_calls("q6").iter().take(100) {
        let (Call::declared(c) | Call::hoisted(_, c)) = call else { panic!("question 6 has two functions") };
        assert_eq!(read::<Cmd>(&syntax::print(&c.to_term()).unwrap()), *c);
    }
}
