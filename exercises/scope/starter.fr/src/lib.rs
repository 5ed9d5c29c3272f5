//! Environnements, noms liés et portée. L'énoncé est dans `README.md`.

pub mod alpha;
pub mod ast;
pub mod env;
pub mod hoist;
pub mod run;
pub mod subst;
