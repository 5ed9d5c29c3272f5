//! Question 6, which is optional: hoisting.
//!
//! `var x := e` is matched as `Cmd::Declare(x, e) => ...`.

use crate::ast::*;

/// The names that a `var` of `c` declares, outside the procedures of `c`.
pub fn declared(c: &Cmd) -> Vec<String> {
    todo!("declared({c:?})")
}

/// Runs `c` under static scope. A `var` is local to its whole procedure.
pub fn hoisted(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    todo!("hoisted({env:?}, {c:?})")
}
