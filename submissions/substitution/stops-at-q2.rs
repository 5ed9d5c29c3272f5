//! Shows unfinished work: questions 1 and 2 are right, and the rest is not started.

use substitution::{Expr, Fault, Op, Semantics};

pub struct Solution;

fn collect(e: &Expr, bound: &[&str], found: &mut Vec<String>) {
    match e {
        Expr::Var(x) if !bound.contains(&x.as_str()) => found.push(x.clone()),
        Expr::Int(_) | Expr::Var(_) => {}
        Expr::Binop(_, e1, e2) => {
            collect(e1, bound, found);
            collect(e2, bound, found);
        }
        Expr::Let(x, e1, e2) => {
            collect(e1, bound, found);
            collect(e2, &[bound, &[x]].concat(), found);
        }
    }
}

impl Semantics for Solution {
    fn eval(e: &Expr) -> Result<i64, Fault> {
        match e {
            Expr::Int(n) => Ok(*n),
            Expr::Binop(Op::Add, e1, e2) => Ok(Self::eval(e1)? + Self::eval(e2)?),
            Expr::Binop(Op::Mul, e1, e2) => Ok(Self::eval(e1)? * Self::eval(e2)?),
            _ => todo!("question 3"),
        }
    }

    fn free_vars(e: &Expr) -> Vec<String> {
        let mut found = Vec::new();
        collect(e, &[], &mut found);
        found
    }

    fn isclosed(e: &Expr) -> bool {
        Self::free_vars(e).is_empty()
    }

    fn subst(_x: &str, _n: i64, _e: &Expr) -> Expr {
        todo!("question 3")
    }

    fn evalstep(_e: &Expr) -> Result<Option<Expr>, Fault> {
        todo!("question 4")
    }

    fn reduce(_e: &Expr) -> Result<Vec<Expr>, Fault> {
        todo!("question 5")
    }
}
