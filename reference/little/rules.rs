//! Derivations, one step at a time, so that a wrong answer can be traced to a rule.

use little::Bexp::{self, *};
use little::Exp::{self, *};
use little::Instr::{self, *};
use little::calls::Call;
use little::{Little, State};

use crate::solution::Solution;

/// A rule's name in `sheet.toml`, and its premises.
type Step = (&'static str, Vec<Call>);

/// The rule that concludes `call`, which must end. When it is stuck, the rule that was attempted.
pub fn rule(call: &Call) -> Option<Step> {
    Some(match call.clone() {
        Call::eval(s, e) => evaluation(&s, &e),
        Call::eval_bool(s, b) => test(&s, &b),
        Call::update(s, v, n) => update(&s, v, n),
        Call::exec(s, i) => execution(&s, &i),
        Call::swap() | Call::factorial() | Call::factorial_from(_) => return None,
        Call::derive_eval(s, e) => {
            let name = if matches!(e, Var(_)) { "tree-variable" } else { "tree-arithmetic" };
            built_on(name, Call::eval(s, e), tree)?
        }
        Call::derive_bool(s, b) => built_on("tree-test", Call::eval_bool(s, b), tree)?,
        Call::derive_update(s, v, n) => built_on("tree-update", Call::update(s, v, n), tree)?,
        Call::derive_exec(s, i) => {
            let name = match i {
                Assign(..) => "tree-assign",
                Sequence(..) => "tree-sequence",
                While(..) => "tree-while",
                If(..) => "tree-if",
            };
            built_on(name, Call::exec(s, i), tree)?
        }
        Call::size_eval(s, e) => {
            let name = if matches!(e, Var(_)) { "size-variable" } else { "size-arithmetic" };
            built_on(name, Call::eval(s, e), sizes)?
        }
        Call::size_exec(s, i) => {
            let name = match i {
                Assign(..) => "size-assign",
                Sequence(..) => "size-sequence",
                While(..) => "size-while",
                If(..) => "size-if",
            };
            built_on(name, Call::exec(s, i), sizes)?
        }
    })
}

fn evaluation(s: &State, e: &Exp) -> Step {
    match e {
        Var(v) => match s.uncons() {
            Some(((first, _), _)) if first == v => ("R1", Vec::new()),
            Some((_, rest)) => ("R2", vec![Call::eval(rest.clone(), e.clone())]),
            None => ("stuck-read", Vec::new()),
        },
        Num(_) => ("R3", Vec::new()),
        Plus(e1, e2) => ("R4", operands(s, e1, e2)),
        Minus(e1, e2) => ("R15", operands(s, e1, e2)),
    }
}

fn test(s: &State, b: &Bexp) -> Step {
    let holds = Solution::eval_bool(s, b) == Ok(true);
    match b {
        Greater(e1, e2) => (if holds { "R5" } else { "R6" }, operands(s, e1, e2)),
        True => ("R13", Vec::new()),
        False => ("R14", Vec::new()),
        Equal(e1, e2) => (if holds { "R16" } else { "R17" }, operands(s, e1, e2)),
    }
}

fn operands(s: &State, e1: &Exp, e2: &Exp) -> Vec<Call> {
    vec![Call::eval(s.clone(), e1.clone()), Call::eval(s.clone(), e2.clone())]
}

fn update(s: &State, v: String, n: i64) -> Step {
    match s.uncons() {
        Some(((first, _), _)) if *first == v => ("R7", Vec::new()),
        Some((_, rest)) => ("R8", vec![Call::update(rest.clone(), v, n)]),
        None => ("stuck-update", Vec::new()),
    }
}

fn execution(s: &State, i: &Instr) -> Step {
    let here = |i: &Instr| Call::exec(s.clone(), i.clone());
    let after = |i1: &Instr, i2: &Instr| Solution::exec(s, i1).ok().map(|s1| Call::exec(s1, i2.clone()));
    let tested = |b: &Bexp| Call::eval_bool(s.clone(), b.clone());
    // The last premise is missing when an earlier one is stuck.
    let (name, mut premises, last) = match i {
        Assign(v, e) => {
            let update = Solution::eval(s, e).ok().map(|n| Call::update(s.clone(), v.clone(), n));
            ("R9", vec![Call::eval(s.clone(), (**e).clone())], update)
        }
        Sequence(i1, i2) => ("R10", vec![here(i1)], after(i1, i2)),
        While(b, body) => match Solution::eval_bool(s, b) {
            Ok(true) => ("R11", vec![tested(b), here(body)], after(body, i)),
            Ok(false) | Err(_) => ("R12", vec![tested(b)], None),
        },
        If(b, i1, i2) => match Solution::eval_bool(s, b) {
            Ok(true) => ("R18", vec![tested(b)], Some(here(i1))),
            Ok(false) => ("R19", vec![tested(b)], Some(here(i2))),
            Err(_) => ("R19", vec![tested(b)], None),
        },
    };
    premises.extend(last);
    (name, premises)
}

/// A tree or a size follows the premises of the `plain` call. That call is a premise too, so that a
/// mistake of the interpreter is not blamed again on each function that relies on it.
fn built_on(name: &'static str, plain: Call, lift: fn(Call) -> Vec<Call>) -> Option<Step> {
    let (_, premises) = rule(&plain)?;
    Some((name, premises.into_iter().flat_map(lift).chain([plain]).collect()))
}

fn tree(premise: Call) -> Vec<Call> {
    match premise {
        Call::eval(s, e) => vec![Call::derive_eval(s, e)],
        Call::eval_bool(s, b) => vec![Call::derive_bool(s, b)],
        Call::update(s, v, n) => vec![Call::derive_update(s, v, n)],
        Call::exec(s, i) => vec![Call::derive_exec(s, i)],
        _ => Vec::new(),
    }
}

/// Tests and updates have no size function of their own.
fn sizes(premise: Call) -> Vec<Call> {
    match premise {
        Call::eval(s, e) => vec![Call::size_eval(s, e)],
        Call::eval_bool(s, b) => test(&s, &b).1.into_iter().flat_map(sizes).collect(),
        Call::exec(s, i) => vec![Call::size_exec(s, i)],
        _ => Vec::new(),
    }
}
