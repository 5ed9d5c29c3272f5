//! Derivations, one step at a time, so that a wrong answer can be traced to a rule.

use substitution::Expr::{self, *};
use substitution::Op::*;
use substitution::Semantics;
use substitution::calls::Call;

use crate::solution::Solution;

/// A rule's name in `sheet.toml`, and its premises.
type Step = (&'static str, Vec<Call>);

/// The rule that concludes `call`. When the answer is an error, the rule that was attempted.
pub fn rule(call: &Call) -> Option<Step> {
    Some(match call {
        Call::eval(e) => big_step(e),
        Call::free_vars(e) => free_variables(e),
        Call::isclosed(e) => ("CLOSED", vec![Call::free_vars(e.clone())]),
        Call::subst(x, n, e) => substitution(x, *n, e),
        Call::evalstep(e) => small_step(e),
        Call::reduce(e) => sequence(e),
    })
}

fn big_step(e: &Expr) -> Step {
    let eval = |e: &Expr| Call::eval(e.clone());
    match e {
        Int(_) => ("CONST", Vec::new()),
        Var(_) => ("VAR", Vec::new()),
        Binop(Add, e1, e2) => ("ADD", vec![eval(e1), eval(e2)]),
        Binop(Mul, e1, e2) => ("MUL", vec![eval(e1), eval(e2)]),
        Let(x, e1, e2) => match Solution::eval(e1) {
            Ok(n) => {
                let substitution = Call::subst(x.clone(), n, (**e2).clone());
                ("LET", vec![eval(e1), substitution, eval(&Solution::subst(x, n, e2))])
            }
            Err(_) => ("LET", vec![eval(e1)]),
        },
    }
}

fn free_variables(e: &Expr) -> Step {
    let free = |e: &Expr| Call::free_vars(e.clone());
    match e {
        Int(_) => ("F-int", Vec::new()),
        Var(_) => ("F-var", Vec::new()),
        Binop(_, e1, e2) => ("F-op", vec![free(e1), free(e2)]),
        Let(_, e1, e2) => ("F-let", vec![free(e1), free(e2)]),
    }
}

fn substitution(x: &str, n: i64, e: &Expr) -> Step {
    let inside = |e: &Expr| Call::subst(x.to_owned(), n, e.clone());
    match e {
        Int(_) => ("S-int", Vec::new()),
        Var(_) => ("S-var", Vec::new()),
        Binop(_, e1, e2) => ("S-op", vec![inside(e1), inside(e2)]),
        Let(y, e1, _) if y == x => ("S-rebind", vec![inside(e1)]),
        Let(_, e1, e2) => ("S-let", vec![inside(e1), inside(e2)]),
    }
}

fn small_step(e: &Expr) -> Step {
    let step = |e: &Expr| Call::evalstep(e.clone());
    match e {
        Int(_) => ("R-value", Vec::new()),
        Var(_) => ("R-var", Vec::new()),
        Binop(_, e1, e2) => match (&**e1, &**e2) {
            (Int(_), Int(_)) => ("R-op", Vec::new()),
            (Int(_), _) => ("R-right", vec![step(e2)]),
            _ => ("R-left", vec![step(e1)]),
        },
        Let(x, e1, e2) => match **e1 {
            Int(n) => ("R-let", vec![Call::subst(x.clone(), n, (**e2).clone())]),
            _ => ("R-def", vec![step(e1)]),
        },
    }
}

fn sequence(e: &Expr) -> Step {
    let step = Call::evalstep(e.clone());
    match Solution::evalstep(e) {
        Ok(None) => ("SEQ-value", vec![step]),
        Ok(Some(next)) => ("SEQ-step", vec![step, Call::reduce(next)]),
        Err(_) => ("SEQ-stuck", vec![step]),
    }
}
