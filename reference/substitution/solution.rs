//! The model answer of the `substitution` sheet.

use std::rc::Rc;

use substitution::Expr::*;
use substitution::Fault::*;
use substitution::Op::*;
use substitution::{Expr, Fault, Op, Semantics};

pub struct Solution;

impl Semantics for Solution {
    fn eval(e: &Expr) -> Result<i64, Fault> {
        match e {
            // CONST
            Int(n) => Ok(*n),
            // ADD and MUL
            Binop(op, e1, e2) => evalbinop(*op, Self::eval(e1)?, Self::eval(e2)?),
            // LET
            Let(x, e1, e2) => Self::eval(&Self::subst(x, Self::eval(e1)?, e2)),
            // VAR: a bound variable is replaced before evaluation reaches it, so this one is free.
            Var(x) => Err(Unbound(x.clone())),
        }
    }

    fn free_vars(e: &Expr) -> Vec<String> {
        match e {
            // F-int
            Int(_) => Vec::new(),
            // F-var
            Var(x) => vec![x.clone()],
            // F-op
            Binop(_, e1, e2) => [Self::free_vars(e1), Self::free_vars(e2)].concat(),
            // F-let
            Let(x, e1, e2) => [Self::free_vars(e1), without(x, Self::free_vars(e2))].concat(),
        }
    }

    fn isclosed(e: &Expr) -> bool {
        Self::free_vars(e).is_empty()
    }

    fn subst(x: &str, n: i64, e: &Expr) -> Expr {
        let inside = |part: &Expr| Rc::new(Self::subst(x, n, part));
        match e {
            // S-int
            Int(m) => Int(*m),
            // S-var
            Var(y) if y == x => Int(n),
            Var(y) => Var(y.clone()),
            // S-op
            Binop(op, e1, e2) => Binop(*op, inside(e1), inside(e2)),
            // S-rebind: in the body, `x` is another variable with the same name.
            Let(y, e1, e2) if y == x => Let(y.clone(), inside(e1), e2.clone()),
            // S-let
            Let(y, e1, e2) => Let(y.clone(), inside(e1), inside(e2)),
        }
    }

    fn evalstep(e: &Expr) -> Result<Option<Expr>, Fault> {
        Ok(match e {
            // R-value
            Int(_) => None,
            // R-var
            Var(x) => return Err(Unbound(x.clone())),
            Binop(op, e1, e2) => match (&**e1, &**e2) {
                // R-op
                (Int(n1), Int(n2)) => Some(Int(evalbinop(*op, *n1, *n2)?)),
                // R-right
                (Int(_), _) => Self::evalstep(e2)?.map(|e2| Binop(*op, e1.clone(), Rc::new(e2))),
                // R-left
                _ => Self::evalstep(e1)?.map(|e1| Binop(*op, Rc::new(e1), e2.clone())),
            },
            Let(x, e1, e2) => match &**e1 {
                // R-let
                Int(n) => Some(Self::subst(x, *n, e2)),
                // R-def
                _ => Self::evalstep(e1)?.map(|e1| Let(x.clone(), Rc::new(e1), e2.clone())),
            },
        })
    }

    fn reduce(e: &Expr) -> Result<Vec<Expr>, Fault> {
        match Self::evalstep(e) {
            // SEQ-value
            Ok(None) => Ok(vec![e.clone()]),
            // SEQ-stuck
            Err(Unbound(_)) => Ok(vec![e.clone()]),
            // SEQ-step
            Ok(Some(next)) => Ok([vec![e.clone()], Self::reduce(&next)?].concat()),
            Err(Overflow) => Err(Overflow),
        }
    }
}

fn evalbinop(op: Op, n1: i64, n2: i64) -> Result<i64, Fault> {
    match op {
        Add => n1.checked_add(n2).ok_or(Overflow),
        Mul => n1.checked_mul(n2).ok_or(Overflow),
    }
}

fn without(x: &str, mut names: Vec<String>) -> Vec<String> {
    names.retain(|name| name != x);
    names
}
