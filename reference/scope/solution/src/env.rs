//! Question 1: big steps with an environment.

use crate::ast::{Binding, Expr, Fault, Op};

/// LOOKUP: the newest binding is the last.
pub fn lookup(env: &[Binding], x: &str) -> Result<i64, Fault> {
    match env.iter().rfind(|(name, _)| name == x) {
        Some((_, n)) => Ok(*n),
        None => Err(Fault::Unbound(x.to_owned())),
    }
}

pub fn eval(env: &[Binding], e: &Expr) -> Result<i64, Fault> {
    match e {
        // CONST
        Expr::Int(n) => Ok(*n),
        // VAR
        Expr::Var(x) => lookup(env, x),
        // ADD
        Expr::Binop(Op::Add, e1, e2) => Ok(eval(env, e1)? + eval(env, e2)?),
        // MUL
        Expr::Binop(Op::Mul, e1, e2) => Ok(eval(env, e1)? * eval(env, e2)?),
        // LET
        Expr::Let(x, e1, e2) => {
            let n1 = eval(env, e1)?;
            let mut extended = env.to_vec();
            extended.push((x.clone(), n1));
            eval(&extended, e2)
        }
    }
}
