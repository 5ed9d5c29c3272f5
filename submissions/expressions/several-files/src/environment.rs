//! Reading and extending environments.

use expressions::{Env, Valeur};

pub fn find(env: &Env, x: &str) -> Option<Valeur> {
    let (_, value) = env.iter().find(|(name, _)| name == x)?;
    Some(value.clone())
}

pub fn bind(env: &Env, x: &str, value: Valeur) -> Env {
    env.cons((x.to_owned(), value))
}
