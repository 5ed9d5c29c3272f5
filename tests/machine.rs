//! Properties of the reference and of the checker of the `machine` sheet.

// The grader builds these as separate crates. Here one crate answers to both names.
extern crate self as machine;
extern crate self as tme_runtime;

#[path = "../exercises/machine/api.rs"]
mod api;
#[path = "sheets/api.rs"]
mod api_macro;
#[path = "../exercises/machine/check.rs"]
mod check;
#[path = "../reference/machine/fairness.rs"]
mod fairness;
#[path = "../reference/machine/generate.rs"]
mod generate;
#[path = "../submissions/machine/plus-reversed.rs"]
mod plus_reversed;
#[allow(dead_code)] // Only the grader uses some of it.
#[path = "../src/runtime/mod.rs"]
mod runtime;
#[path = "../reference/machine/solution.rs"]
mod solution;
#[path = "../exercises/machine/syntax.rs"]
mod syntax;
#[path = "../src/term/mod.rs"]
pub mod term;

pub use api::*;
pub use runtime::*;

use calls::Call;
use fairness::fair;
use solution::Solution;

fn read<T: Data>(text: &str) -> T {
    T::from_term(&syntax::parse(text).unwrap()).unwrap()
}

fn program(text: &str) -> Vec<Instr> {
    read(text)
}

fn env(names: &str) -> Env {
    names.split_whitespace().map(str::to_owned).collect()
}

fn generated(question: &str, draws: usize) -> Vec<Call> {
    let mut rng = Rng::new(19);
    let calls = (0..draws).map(|_| generate::generate(question, &mut rng));
    let calls: Vec<_> = calls.filter(|call| fair(question, call)).collect();
    assert!(calls.len() >= draws * 3 / 4, "{question}: only {} calls are fair", calls.len());
    calls
}

fn compilations(draws: usize) -> impl Iterator<Item = (Env, Expr)> {
    [generated("q4", draws), generated("q5", draws)].concat().into_iter().map(|call| match call {
        Call::compile(env, e) => (env, e),
        other => panic!("{other:?}"),
    })
}

/// The checker's ruling, which must be the same on a student's machine that panics on overflow.
fn ruling(names: &str, e: &str, code: &str) -> Result<(), String> {
    let (call, code) = (Call::compile(env(names), read(e)), program(code).to_term());
    let ruling = check::check::<Solution>(&call, &code);
    assert_eq!(ruling, check::check::<plus_reversed::Solution>(&call, &code));
    ruling
}

#[test]
fn the_worked_examples_compile_instruction_for_instruction() {
    for (e, code) in [
        ("42", "remember 42"),
        ("1 + 2", "remember 1; remember 2; add"),
        ("1 + 2 * 3", "remember 1; remember 2; remember 3; mul; add"),
        ("let x := 42 in x", "remember 42; define; getvar 0; undefine"),
        (
            "let x := 42 in let y := x + 1 in y",
            "remember 42; define; getvar 0; remember 1; add; define; getvar 0; undefine; undefine",
        ),
        (
            "let x := let y := 42 in y in x",
            "remember 42; define; getvar 0; undefine; define; getvar 0; undefine",
        ),
    ] {
        assert_eq!(Solution::compile(&Env::new(), &read(e)), program(code), "{e}");
    }
}

#[test]
fn compiled_code_gives_the_evaluators_value_above_any_results() {
    let below: Stack = [8, 9].into_iter().collect();
    for (env, e) in compilations(300) {
        let code = Solution::compile(&env, &e);
        for varstack in check::trials(&env) {
            let value = check::value(&env, &varstack, &e).ok_or(Stop::DivisionByZero);
            let end = value.map(|n| Vm { varstack: varstack.clone(), valstack: below.cons(n) });
            assert_eq!(Solution::run(&Vm { varstack, valstack: below.clone() }, &code), end, "{e:?}");
        }
    }
}

#[test]
fn compiled_code_never_blocks() {
    for (env, e) in compilations(300) {
        let definitions = env.iter().flat_map(|_| [Instr::Remember(0), Instr::Define]);
        let code: Vec<_> = definitions.chain(Solution::compile(&env, &e)).collect();
        assert!(Solution::never_blocks(&code), "{e:?}");
    }
}

#[test]
fn counting_and_running_differ_only_after_a_zero_divisor() {
    let mut rng = Rng::new(19);
    let mut blocked = 0;
    for _ in 0..500 {
        let Call::never_blocks(program) = generate::generate("q6", &mut rng) else { panic!() };
        match Solution::run(&Vm::default(), &program) {
            Ok(_) => assert!(Solution::never_blocks(&program), "{program:?}"),
            Err(Stop::Blocked) => assert!(!Solution::never_blocks(&program), "{program:?}"),
            Err(Stop::DivisionByZero | Stop::Overflow) => {}
        }
        blocked += usize::from(!Solution::never_blocks(&program));
    }
    assert!((125..375).contains(&blocked), "{blocked}");
    assert!(fair("q6", &Call::never_blocks(program("remember 1; remember 0; div"))));
    assert!(!fair("q6", &Call::never_blocks(program("remember 1; remember 0; div; add"))));
}

#[test]
fn a_rejection_says_which_values_gave_what() {
    for (names, e, code, reason) in [
        ("x y", "x - y", "getvar 1; getvar 0; sub", "with x = 2, y = 5, the code leaves [3] on the result"),
        ("x", "x", "remember 2", "with x = 1009, the code leaves [2] on the result stack"),
        ("x", "x / x", "remember 1", "x = 0, the code leaves [1] on the result stack; it should stop on"),
        ("x", "x", "getvar 0; undefine", "leaves the variable stack as []; it should be [2] again"),
        ("", "1", "remember 1; remember 1", "leaves [1; 1] on the result stack; it should leave [1]"),
        ("", "1", "remember 1; remember 0; div", "from empty stacks, the code divides by zero"),
        ("", "1 / 0", "getvar 0", "blocks at `GetVar 0`; it should stop on a zero divisor"),
        ("", "1", "remember 5000000000; remember 5000000000; mul", "overflows"),
        ("", "1", "remember -9223372036854775808; remember -1; div", "overflows"),
    ] {
        let given = ruling(names, e, code).unwrap_err();
        assert!(given.contains(reason), "{given}");
    }
}

#[test]
fn right_code_is_accepted_in_any_order_even_near_overflow() {
    assert_eq!(ruling("x y", "x + y", "getvar 1; getvar 0; add"), Ok(()));
    // The expression gives 0 without overflow, but at x = 1009 this order does not.
    let (e, code) =
        ("0 * x * 100000000000000000", "remember 100000000000000000; getvar 0; mul; remember 0; mul");
    assert_eq!(ruling("x", e, code), Ok(()));
    assert!(!fair("q4", &Call::compile(env("x"), read(e))));
}

#[test]
fn the_reference_reports_overflow() {
    let (min, max) = (i64::MIN, i64::MAX);
    for (n1, n2, op) in [(max, 1, "add"), (min, 1, "sub"), (max, 2, "mul"), (min, -1, "div")] {
        let code = program(&format!("remember {n1}; remember {n2}; {op}"));
        assert_eq!(Solution::run(&Vm::default(), &code), Err(Stop::Overflow), "{op}");
        assert!(!fair("q3", &Call::run(Vm::default(), code)), "{op}");
    }
}

#[test]
fn printing_then_parsing_gives_the_same_term() {
    for (env, e) in compilations(40) {
        for term in [e.to_term(), Solution::compile(&env, &e).to_term()] {
            assert_eq!(syntax::print(&term).map(|text| syntax::parse(&text)), Some(Ok(term)));
        }
    }
    assert_eq!(syntax::print(&Expr::EVar("add".to_owned()).to_term()), None);
}
