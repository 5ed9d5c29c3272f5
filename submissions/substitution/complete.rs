//! A right answer unlike the reference: `eval` keeps an environment, and `reduce` is a loop.

use std::collections::BTreeSet;
use std::rc::Rc;

use substitution::{Expr, Expr::*, Fault, Op, Semantics};

pub struct Solution;

fn apply(op: Op, a: i64, b: i64) -> i64 {
    if op == Op::Add { a + b } else { a * b }
}

fn value<'a>(e: &'a Expr, env: &mut Vec<(&'a str, i64)>) -> Result<i64, Fault> {
    match e {
        Int(n) => Ok(*n),
        Var(x) => env.iter().rfind(|(y, _)| y == x).map(|(_, n)| *n).ok_or(Fault::Unbound(x.clone())),
        Binop(op, a, b) => {
            let right = value(b, env)?;
            Ok(apply(*op, value(a, env)?, right))
        }
        Let(x, definition, body) => {
            let n = value(definition, env)?;
            env.push((x, n));
            let result = value(body, env);
            env.pop();
            result
        }
    }
}

fn free(e: &Expr) -> BTreeSet<String> {
    match e {
        Int(_) => BTreeSet::new(),
        Var(x) => BTreeSet::from([x.clone()]),
        Binop(_, a, b) => &free(a) | &free(b),
        Let(x, definition, body) => {
            let mut names = free(body);
            names.remove(x);
            &names | &free(definition)
        }
    }
}

impl Semantics for Solution {
    fn eval(e: &Expr) -> Result<i64, Fault> {
        value(e, &mut Vec::new())
    }

    fn free_vars(e: &Expr) -> Vec<String> {
        free(e).into_iter().collect()
    }

    fn isclosed(e: &Expr) -> bool {
        free(e).is_empty()
    }

    fn subst(x: &str, n: i64, e: &Expr) -> Expr {
        let go = |part: &Rc<Expr>| Rc::new(Self::subst(x, n, part));
        match e {
            Var(y) if y == x => Int(n),
            Int(_) | Var(_) => e.clone(),
            Binop(op, a, b) => Binop(*op, go(a), go(b)),
            Let(y, a, b) => Let(y.clone(), go(a), if y == x { b.clone() } else { go(b) }),
        }
    }

    fn evalstep(e: &Expr) -> Result<Option<Expr>, Fault> {
        let next = match e {
            Int(_) => return Ok(None),
            Var(x) => return Err(Fault::Unbound(x.clone())),
            Binop(op, a, b) => {
                if let Some(a) = Self::evalstep(a)? {
                    Binop(*op, a.into(), b.clone())
                } else if let Some(b) = Self::evalstep(b)? {
                    Binop(*op, a.clone(), b.into())
                } else {
                    Int(Self::eval(e)?)
                }
            }
            Let(x, a, b) => match Self::evalstep(a)? {
                Some(a) => Let(x.clone(), a.into(), b.clone()),
                None => Self::subst(x, Self::eval(a)?, b),
            },
        };
        Ok(Some(next))
    }

    fn reduce(e: &Expr) -> Result<Vec<Expr>, Fault> {
        let mut sequence = vec![e.clone()];
        while let Ok(Some(next)) = Self::evalstep(&sequence[sequence.len() - 1]) {
            sequence.push(next);
        }
        Ok(sequence)
    }
}
