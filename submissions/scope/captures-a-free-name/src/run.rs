//! Questions 4 and 5: static and dynamic scope. The two may share their code.
//!
//! A command is matched as `Cmd::Print(e) => ...`, and an answer is written
//! `Ok(Outcome { printed, env })`.

use crate::ast::*;

/// Runs `c`. A procedure sees the names of the place where it was defined.
pub fn statically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    todo!("statically({env:?}, {c:?})")
}

/// Runs `c`. A procedure sees the names of the place where it is called.
pub fn dynamically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    todo!("dynamically({env:?}, {c:?})")
}
