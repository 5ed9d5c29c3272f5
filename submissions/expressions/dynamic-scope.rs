//! Shows dynamic scope: R17 runs the body in the caller's environment, not the closure's.

use std::collections::BTreeSet;

use expressions::{ArbreEval, ArbreEval::*, Env, Erreur, Evaluateur, Valeur, Valeur::*};

pub struct Solution;

fn type_error<T>() -> Result<T, Erreur> {
    Err(Erreur::ErreurDeType("wrong kind of value".into()))
}

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        match env.iter().find(|(name, _)| name == x) {
            Some((_, value)) => Ok(value.clone()),
            None => Err(Erreur::BadArg(x.into())),
        }
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        let eval = |e| Self::eval_all(env, e);
        let int = |e| match eval(e)? {
            Vint(n) => Ok(n),
            _ => type_error(),
        };
        let truth = |e| match eval(e)? {
            Vbool(b) => Ok(b),
            _ => type_error(),
        };
        match e {
            Cste(n) => Ok(Vint(*n)),
            Nom(x) => Self::valeur_de(x, env).map_err(|_| Erreur::Failure(format!("no {x}"))),
            Plus(l, r) => Ok(Vint(int(l)? + int(r)?)),
            Moins(l, r) => Ok(Vint(int(l)? - int(r)?)),
            Mult(l, r) => Ok(Vint(int(l)? * int(r)?)),
            Div(l, r) => match (int(l)?, int(r)?) {
                (_, 0) => Err(Erreur::DivisionParZero),
                (m, n) => Ok(Vint(m / n)),
            },
            Decl(x, value, body) => Self::eval_all(&env.cons((x.clone(), eval(value)?)), body),
            Inf(l, r) => Ok(Vbool(int(l)? <= int(r)?)),
            Eq(l, r) => match eval(l)? {
                Vint(n) => Ok(Vbool(n == int(r)?)),
                Vbool(b) => Ok(Vbool(b == truth(r)?)),
                _ => type_error(),
            },
            Non(e) => Ok(Vbool(!truth(e)?)),
            Et(l, r) => Ok(Vbool(truth(l)? & truth(r)?)),
            Ou(l, r) => Ok(Vbool(truth(l)? | truth(r)?)),
            Altern(test, yes, no) => eval(if truth(test)? { yes } else { no }),
            Fct(x, body) => Ok(Vf(x.clone(), body.clone(), env.clone())),
            Fctrec(f, x, body) => Ok(Vfrec(f.clone(), x.clone(), body.clone(), env.clone())),
            Appl(l, r) => {
                let closure = eval(l)?;
                match closure.clone() {
                    Vf(x, body, _) => Self::eval_all(&env.cons((x, eval(r)?)), &body),
                    Vfrec(f, x, body, saved) => {
                        Self::eval_all(&saved.cons((f, closure)).cons((x, eval(r)?)), &body)
                    }
                    _ => type_error(),
                }
            }
        }
    }

    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        free(e).into_iter().cloned().collect()
    }
}

fn free(e: &ArbreEval) -> BTreeSet<&String> {
    match e {
        Cste(_) => BTreeSet::new(),
        Nom(x) => BTreeSet::from([x]),
        Non(e) => free(e),
        Plus(l, r) | Moins(l, r) | Mult(l, r) | Div(l, r) | Appl(l, r) => &free(l) | &free(r),
        Inf(l, r) | Eq(l, r) | Et(l, r) | Ou(l, r) => &free(l) | &free(r),
        Altern(test, yes, no) => &free(test) | &(&free(yes) | &free(no)),
        Decl(x, value, body) => &free(value) | &(&free(body) - &BTreeSet::from([x])),
        Fct(x, body) => &free(body) - &BTreeSet::from([x]),
        Fctrec(f, x, body) => &free(body) - &BTreeSet::from([f, x]),
    }
}
