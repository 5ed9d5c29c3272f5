//! Question 1 : grands pas avec un environnement.
//!
//! Un constructeur s'écrit après son type : `Expr::Int(n) => Ok(*n)`.
//! Une erreur s'écrit `Err(Fault::Unbound(x.to_owned()))`.

use crate::ast::*;

/// La valeur de la liaison la plus récente de `x` : la dernière de `env`.
pub fn lookup(env: &[Binding], x: &str) -> Result<i64, Fault> {
    todo!("lookup({env:?}, {x:?})")
}

/// La valeur de `e` dans `env`.
pub fn eval(env: &[Binding], e: &Expr) -> Result<i64, Fault> {
    todo!("eval({env:?}, {e:?})")
}
