//! Question 3: substitution without capture.
//!
//! A tree is built as `Expr::Binop(*op, Box::new(e1), Box::new(e2))`.

use crate::ast::*;

/// The free variables of `e`, in any order.
pub fn free_vars(e: &Expr) -> Vec<String> {
    todo!("free_vars({e:?})")
}

/// `e{x/s}`: `e` with `s` in place of each free `x`, and no capture.
pub fn subst(x: &str, s: &Expr, e: &Expr) -> Expr {
    todo!("subst({x:?}, {s:?}, {e:?})")
}
