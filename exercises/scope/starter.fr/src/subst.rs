//! Question 3 : substitution sans capture.
//!
//! Un arbre se construit ainsi : `Expr::Binop(*op, Box::new(e1), Box::new(e2))`.

use crate::ast::*;

/// Les variables libres de `e`, dans un ordre quelconque.
pub fn free_vars(e: &Expr) -> Vec<String> {
    todo!("free_vars({e:?})")
}

/// `e{x/s}` : `e` où `s` remplace chaque `x` libre, sans capture.
pub fn subst(x: &str, s: &Expr, e: &Expr) -> Expr {
    todo!("subst({x:?}, {s:?}, {e:?})")
}
