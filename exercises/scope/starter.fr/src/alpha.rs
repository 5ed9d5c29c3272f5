//! Question 2 : égalité aux noms liés près.
//!
//! Pour examiner deux expressions à la fois : `match (a, b)`, puis par exemple
//! `(Expr::Int(m), Expr::Int(n)) => m == n`.

use crate::ast::*;

/// Indique si `a` et `b` ne diffèrent que par les noms des variables liées.
pub fn equivalent(a: &Expr, b: &Expr) -> bool {
    todo!("equivalent({a:?}, {b:?})")
}
