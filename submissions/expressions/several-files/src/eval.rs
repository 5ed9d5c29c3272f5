//! Rules R1 to R19.

use expressions::{ArbreEval, ArbreEval::*, Env, Erreur, Valeur, Valeur::*};

use crate::Outcome;
use crate::environment::{bind, find};

pub fn eval(env: &Env, e: &ArbreEval) -> Outcome {
    match e {
        Cste(n) => Ok(Vint(*n)),
        Nom(x) => find(env, x).ok_or_else(|| Erreur::Failure(format!("`{x}` is not in scope"))),
        Plus(a, b) => Ok(Vint(int(env, a)? + int(env, b)?)),
        Moins(a, b) => Ok(Vint(int(env, a)? - int(env, b)?)),
        Mult(a, b) => Ok(Vint(int(env, a)? * int(env, b)?)),
        Div(a, b) => divide(int(env, a)?, int(env, b)?),
        Decl(x, a, b) => eval(&bind(env, x, eval(env, a)?), b),
        Inf(a, b) => Ok(Vbool(int(env, a)? <= int(env, b)?)),
        Eq(a, b) => equal(eval(env, a)?, eval(env, b)?),
        Non(a) => Ok(Vbool(!truth(env, a)?)),
        Et(a, b) => Ok(Vbool(truth(env, a)? & truth(env, b)?)),
        Ou(a, b) => Ok(Vbool(truth(env, a)? | truth(env, b)?)),
        Altern(a, b, c) => eval(env, if truth(env, a)? { b } else { c }),
        Fct(x, a) => Ok(Vf(x.clone(), a.clone(), env.clone())),
        Fctrec(f, x, a) => Ok(Vfrec(f.clone(), x.clone(), a.clone(), env.clone())),
        Appl(a, b) => apply(&eval(env, a)?, eval(env, b)?),
    }
}

fn divide(m: i64, n: i64) -> Outcome {
    m.checked_div(n).map(Vint).ok_or(Erreur::DivisionParZero)
}

fn equal(left: Valeur, right: Valeur) -> Outcome {
    match (left, right) {
        (Vint(m), Vint(n)) => Ok(Vbool(m == n)),
        (Vbool(p), Vbool(q)) => Ok(Vbool(p == q)),
        _ => not_a("comparable pair"),
    }
}

fn apply(closure: &Valeur, v: Valeur) -> Outcome {
    match closure {
        Vf(x, body, env) => eval(&bind(env, x, v), body),
        Vfrec(f, x, body, env) => eval(&bind(&bind(env, f, closure.clone()), x, v), body),
        _ => not_a("function"),
    }
}

fn int(env: &Env, e: &ArbreEval) -> Outcome<i64> {
    match eval(env, e)? {
        Vint(n) => Ok(n),
        _ => not_a("number"),
    }
}

fn truth(env: &Env, e: &ArbreEval) -> Outcome<bool> {
    match eval(env, e)? {
        Vbool(b) => Ok(b),
        _ => not_a("boolean"),
    }
}

fn not_a<T>(kind: &str) -> Outcome<T> {
    Err(Erreur::ErreurDeType(format!("not a {kind}")))
}
