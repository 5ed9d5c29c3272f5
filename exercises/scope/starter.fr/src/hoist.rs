//! Question 6, facultative : remontée des déclarations.
//!
//! `var x := e` se filtre par `Cmd::Declare(x, e) => ...`.

use crate::ast::*;

/// Les noms que déclarent les `var` de `c`, hors des procédures de `c`.
pub fn declared(c: &Cmd) -> Vec<String> {
    todo!("declared({c:?})")
}

/// Exécute `c` en portée statique. Un `var` est local à toute sa procédure.
pub fn hoisted(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    todo!("hoisted({env:?}, {c:?})")
}
