//! Question 1: big steps with an environment.
//!
//! A constructor is written after its type, as in `Expr::Int(n) => Ok(*n)`.
//! An error is `Err(Fault::Unbound(x.to_owned()))`.

use crate::ast::*;

/// The value of the newest binding of `x`, which is the last in `env`.
pub fn lookup(env: &[Binding], x: &str) -> Result<i64, Fault> {
    todo!("lookup({env:?}, {x:?})")
}

/// The value of `e` in `env`.
pub fn eval(env: &[Binding], e: &Expr) -> Result<i64, Fault> {
    todo!("eval({env:?}, {e:?})")
}
