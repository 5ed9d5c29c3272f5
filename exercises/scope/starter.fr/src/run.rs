//! Questions 4 et 5 : portées statique et dynamique. Leur code peut être commun.
//!
//! Une commande se filtre par `Cmd::Print(e) => ...`, et une réponse s'écrit
//! `Ok(Outcome { printed, env })`.

use crate::ast::*;

/// Exécute `c`. Une procédure voit les noms visibles là où elle a été définie.
pub fn statically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    todo!("statically({env:?}, {c:?})")
}

/// Exécute `c`. Une procédure voit les noms visibles là où elle est appelée.
pub fn dynamically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    todo!("dynamically({env:?}, {c:?})")
}
