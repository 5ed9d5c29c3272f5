//! Which calls may be cases: those that every right solution answers alike, well within the limits.

use substitution::Expr::{self, *};
use substitution::Op::*;
use substitution::Semantics;
use substitution::calls::Call;
use tme_runtime::List;

use crate::solution::Solution;

const MAX_NODES: usize = 200;
/// A sequence grows as the square of its first expression.
const MAX_REDUCED_NODES: usize = 80;
/// Integers stay below this, and so fit in 62 bits.
const TOO_LARGE: u64 = 1 << 61;

/// Whether `call` may be a case of `question`.
pub fn fair(question: &str, call: &Call) -> bool {
    match (question, call) {
        ("q1", Call::eval(e)) => small(e) && arithmetic(e),
        ("q2", Call::free_vars(e) | Call::isclosed(e)) => small(e),
        ("q3", Call::subst(_, n, e)) => small(e) && n.unsigned_abs() < TOO_LARGE,
        // Of two different free variables, `eval` may report either.
        ("q3", Call::eval(e)) => small(e) && Solution::free_vars(e).windows(2).all(|two| two[0] == two[1]),
        ("q4", Call::evalstep(e)) => small(e),
        ("q5", Call::reduce(e)) => small(e) && nodes(e) <= MAX_REDUCED_NODES,
        _ => false,
    }
}

fn small(e: &Expr) -> bool {
    nodes(e) <= MAX_NODES && magnitude(e, &List::new()).is_some()
}

fn nodes(e: &Expr) -> usize {
    match e {
        Int(_) | Var(_) => 1,
        Binop(_, e1, e2) | Let(_, e1, e2) => 1 + nodes(e1) + nodes(e2),
    }
}

fn arithmetic(e: &Expr) -> bool {
    match e {
        Int(_) => true,
        Binop(_, e1, e2) => arithmetic(e1) && arithmetic(e2),
        Var(_) | Let(..) => false,
    }
}

/// A bound on the absolute value of `e`, unless some part of it may be too large. It looks past
/// free variables and zero factors, so it holds in whatever order a solution computes.
fn magnitude(e: &Expr, scope: &List<(String, u64)>) -> Option<u64> {
    let bound = match e {
        Int(n) => n.unsigned_abs().max(1),
        Var(x) => scope.iter().find(|(name, _)| name == x).map_or(1, |(_, bound)| *bound),
        Binop(Add, e1, e2) => magnitude(e1, scope)? + magnitude(e2, scope)?,
        Binop(Mul, e1, e2) => magnitude(e1, scope)?.checked_mul(magnitude(e2, scope)?)?,
        Let(x, e1, e2) => magnitude(e2, &scope.cons((x.clone(), magnitude(e1, scope)?)))?,
    };
    (bound < TOO_LARGE).then_some(bound)
}
