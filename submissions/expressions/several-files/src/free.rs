//! Free variables.

use expressions::{ArbreEval, ArbreEval::*, Env, Valeur};

use crate::environment::{bind, find};

/// The names of `e` that `env` lacks.
pub fn names(e: &ArbreEval, env: &Env) -> Vec<String> {
    // Only the names matter, so any value will do.
    let declare = |env: &Env, x| bind(env, x, Valeur::Vint(0));
    match e {
        Nom(x) if find(env, x).is_none() => vec![x.clone()],
        Nom(_) | Cste(_) => Vec::new(),
        Non(a) => names(a, env),
        Plus(a, b)
        | Moins(a, b)
        | Mult(a, b)
        | Div(a, b)
        | Inf(a, b)
        | Eq(a, b)
        | Et(a, b)
        | Ou(a, b)
        | Appl(a, b) => [names(a, env), names(b, env)].concat(),
        Altern(a, b, c) => [names(a, env), names(b, env), names(c, env)].concat(),
        Decl(x, a, b) => [names(a, env), names(b, &declare(env, x))].concat(),
        Fct(x, a) => names(a, &declare(env, x)),
        Fctrec(f, x, a) => names(a, &declare(&declare(env, f), x)),
    }
}
