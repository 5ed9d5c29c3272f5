//! Shows the naive substitution, which enters the body of a `let` that binds the same name.

use std::rc::Rc;

use substitution::{Expr, Expr::*, Fault, Op, Semantics};

pub struct Solution;

/// `e` is not a value.
fn step(e: &Expr) -> Result<Expr, Fault> {
    match e {
        Int(_) => unreachable!(),
        Var(x) => Err(Fault::Unbound(x.to_string())),
        Binop(op, l, r) => match (l.as_ref(), r.as_ref()) {
            (Int(_), Int(_)) => Solution::eval(e).map(Int),
            (Int(_), _) => Ok(Binop(*op, l.clone(), Rc::new(step(r)?))),
            _ => Ok(Binop(*op, Rc::new(step(l)?), r.clone())),
        },
        Let(x, def, body) => match def.as_ref() {
            Int(n) => Ok(Solution::subst(x, *n, body)),
            _ => Ok(Let(x.clone(), Rc::new(step(def)?), body.clone())),
        },
    }
}

impl Semantics for Solution {
    fn eval(e: &Expr) -> Result<i64, Fault> {
        match e {
            Int(n) => Ok(*n),
            Var(x) => Err(Fault::Unbound(x.to_string())),
            Binop(Op::Add, l, r) => Ok(Self::eval(l)? + Self::eval(r)?),
            Binop(Op::Mul, l, r) => Ok(Self::eval(l)? * Self::eval(r)?),
            Let(x, def, body) => Self::eval(&Self::subst(x, Self::eval(def)?, body)),
        }
    }

    fn free_vars(e: &Expr) -> Vec<String> {
        match e {
            Int(_) => vec![],
            Var(x) => vec![x.to_string()],
            Binop(_, l, r) => Self::free_vars(l).into_iter().chain(Self::free_vars(r)).collect(),
            Let(x, def, body) => {
                Self::free_vars(body).into_iter().filter(|y| y != x).chain(Self::free_vars(def)).collect()
            }
        }
    }

    fn isclosed(e: &Expr) -> bool {
        Self::free_vars(e).is_empty()
    }

    fn subst(x: &str, n: i64, e: &Expr) -> Expr {
        let sub = |e: &Expr| Rc::new(Self::subst(x, n, e));
        match e {
            Var(y) if y == x => Int(n),
            Binop(op, l, r) => Binop(*op, sub(l), sub(r)),
            Let(y, def, body) => Let(y.clone(), sub(def), sub(body)),
            _ => e.clone(),
        }
    }

    fn evalstep(e: &Expr) -> Result<Option<Expr>, Fault> {
        if let Int(_) = e { Ok(None) } else { step(e).map(Some) }
    }

    fn reduce(e: &Expr) -> Result<Vec<Expr>, Fault> {
        Ok(std::iter::successors(Some(e.clone()), |e| Self::evalstep(e).ok().flatten()).collect())
    }
}
