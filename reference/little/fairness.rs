//! Which calls may be cases: those that every right solution answers alike, well within the limits.

use std::collections::BTreeSet;

use little::Bexp::{self, *};
use little::Exp::{self, *};
use little::Instr::{self, *};
use little::calls::Call;
use little::{Little, State};
use tme_runtime::{Data, Term};

use crate::solution::Solution;

/// In nodes of the call's term.
const MAX_CALL: usize = 300;
/// In instructions executed. A loop counts one each time that it is tested.
const MAX_STEPS: usize = 1000;
/// A derivation repeats a state and a program at each node, and a student has to read it.
const MAX_DERIVED_STEPS: usize = 25;
/// The constructors that question 4 brings.
const EXTENSIONS: [&str; 5] = ["True", "False", "Minus", "Equal", "If"];

/// Whether `call` may be a case of `question`.
pub fn fair(question: &str, call: &Call) -> bool {
    let Some(question) = number(question) else { return false };
    let term = call.to_term();
    if term.size() > MAX_CALL || !allowed(&term, question) {
        return false;
    }
    match (question, call) {
        (1 | 4, Call::eval(s, e)) | (7 | 8, Call::derive_eval(s, e)) | (9, Call::size_eval(s, e)) => {
            settled(s, &[e], None)
        }
        (1 | 4, Call::eval_bool(s, b)) | (7 | 8, Call::derive_bool(s, b)) => settled_test(s, b),
        (2, Call::update(..)) | (7 | 8, Call::derive_update(..)) => true,
        (3 | 4, Call::exec(s, i)) | (9, Call::size_exec(s, i)) => ends_within(MAX_STEPS, s, i),
        (5, Call::swap()) | (6, Call::factorial() | Call::factorial_from(_)) => true,
        (8, Call::derive_exec(s, i)) => ends_within(MAX_DERIVED_STEPS, s, i),
        _ => false,
    }
}

/// 3 for `"q3"`.
pub fn number(question: &str) -> Option<u8> {
    question.strip_prefix('q')?.parse().ok()
}

/// Whether `i` ends or is stuck within so many steps, and in the same way for every right solution.
pub fn ends_within(steps: usize, s: &State, i: &Instr) -> bool {
    let (mut s, mut pending) = (s.clone(), vec![i]);
    for _ in 0..steps {
        let Some(i) = pending.pop() else { break };
        match i {
            Assign(v, e) if !settled(&s, &[e], Some(v)) => return false,
            While(b, _) | If(b, ..) if !settled_test(&s, b) => return false,
            Assign(..) => match Solution::exec(&s, i) {
                Ok(next) => s = next,
                Err(_) => return true,
            },
            Sequence(i1, i2) => pending.extend([&**i2, i1]),
            While(b, body) => match Solution::eval_bool(&s, b) {
                Ok(true) => pending.extend([i, body]),
                Ok(false) => {}
                Err(_) => return true,
            },
            If(b, i1, i2) => match Solution::eval_bool(&s, b) {
                Ok(holds) => pending.push(if holds { i1 } else { i2 }),
                Err(_) => return true,
            },
        }
    }
    pending.is_empty()
}

/// No large number, and nothing from a later question.
fn allowed(term: &Term, question: u8) -> bool {
    let here = match term {
        Term::Int(n) => fits_62_bits(*n),
        Term::Ctor(name, _) => question >= 4 || !EXTENSIONS.contains(&name.as_str()),
        _ => true,
    };
    here && term.parts().iter().all(|part| allowed(part, question))
}

fn fits_62_bits(n: i64) -> bool {
    n >> 61 == 0 || n >> 61 == -1
}

fn settled_test(s: &State, b: &Bexp) -> bool {
    match b {
        True | False => true,
        Greater(e1, e2) | Equal(e1, e2) => settled(s, &[e1, e2], None),
    }
}

/// Whether the order of the work is of no account: nothing nears overflow, and of the variables that
/// are read or `assigned`, one at most is missing.
fn settled(s: &State, operands: &[&Exp], assigned: Option<&String>) -> bool {
    let (mut pending, mut variables) = (operands.to_vec(), BTreeSet::from_iter(assigned));
    while let Some(e) = pending.pop() {
        match e {
            Var(v) => variables.extend([v]),
            Num(_) => {}
            Plus(..) | Minus(..) if Solution::eval(s, e).is_ok_and(|n| !fits_62_bits(n)) => return false,
            Plus(e1, e2) | Minus(e1, e2) => pending.extend([&**e1, e2]),
        }
    }
    variables.into_iter().filter(|v| s.iter().all(|(name, _)| name != *v)).count() <= 1
}
