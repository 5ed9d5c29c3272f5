//! Question 2: equality up to bound names.
//!
//! To look at two expressions at once, write `match (a, b)`, with arms such as
//! `(Expr::Int(m), Expr::Int(n)) => m == n`.

use crate::ast::*;

/// Whether `a` and `b` differ only by the names of their bound variables.
pub fn equivalent(a: &Expr, b: &Expr) -> bool {
    todo!("equivalent({a:?}, {b:?})")
}
