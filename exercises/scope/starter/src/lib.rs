//! Environments, bound names and scope. The statement is in `README.md`.

pub mod alpha;
pub mod ast;
pub mod env;
pub mod hoist;
pub mod run;
pub mod subst;
