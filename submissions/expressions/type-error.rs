//! Shows a compile error inside one function: `list_var_libres` puts a `&String` in its list.

use expressions::ArbreEval::*;
use expressions::Valeur::*;
use expressions::{ArbreEval, Env, Erreur, Evaluateur, Valeur};

pub struct Solution;

fn ill_typed(construct: &str) -> Result<Valeur, Erreur> {
    Err(Erreur::ErreurDeType(format!("ill-typed {construct}")))
}

fn arithmetic(
    env: &Env,
    a: &ArbreEval,
    b: &ArbreEval,
    op: fn(i64, i64) -> Option<Valeur>,
) -> Result<Valeur, Erreur> {
    match (Solution::eval_all(env, a)?, Solution::eval_all(env, b)?) {
        (Vint(m), Vint(n)) => op(m, n).ok_or(Erreur::DivisionParZero),
        _ => ill_typed("arithmetic"),
    }
}

fn logic(env: &Env, a: &ArbreEval, b: &ArbreEval, op: fn(bool, bool) -> bool) -> Result<Valeur, Erreur> {
    match (Solution::eval_all(env, a)?, Solution::eval_all(env, b)?) {
        (Vbool(p), Vbool(q)) => Ok(Vbool(op(p, q))),
        _ => ill_typed("logic"),
    }
}

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        match env.uncons() {
            Some(((name, value), _)) if name == x => Ok(value.clone()),
            Some((_, tail)) => Self::valeur_de(x, tail),
            None => Err(Erreur::BadArg(x.to_string())),
        }
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        let eval = Self::eval_all;
        match e {
            Cste(n) => Ok(Vint(*n)),
            Nom(x) => Self::valeur_de(x, env).map_err(|_| Erreur::Failure(format!("free {x}"))),
            Plus(a, b) => arithmetic(env, a, b, |m, n| Some(Vint(m + n))),
            Moins(a, b) => arithmetic(env, a, b, |m, n| Some(Vint(m - n))),
            Mult(a, b) => arithmetic(env, a, b, |m, n| Some(Vint(m * n))),
            Div(a, b) => arithmetic(env, a, b, |m, n| m.checked_div(n).map(Vint)),
            Inf(a, b) => arithmetic(env, a, b, |m, n| Some(Vbool(m <= n))),
            Et(a, b) => logic(env, a, b, |p, q| p && q),
            Ou(a, b) => logic(env, a, b, |p, q| p || q),
            Eq(a, b) => match (eval(env, a)?, eval(env, b)?) {
                (Vint(m), Vint(n)) => Ok(Vbool(m == n)),
                (Vbool(p), Vbool(q)) => Ok(Vbool(p == q)),
                _ => ill_typed("equality"),
            },
            Non(a) => match eval(env, a)? {
                Vbool(p) => Ok(Vbool(!p)),
                _ => ill_typed("negation"),
            },
            Decl(x, a, b) => eval(&env.cons((x.clone(), eval(env, a)?)), b),
            Altern(a, b, c) => match eval(env, a)? {
                Vbool(p) => eval(env, if p { b } else { c }),
                _ => ill_typed("condition"),
            },
            Fct(x, a) => Ok(Vf(x.clone(), a.clone(), env.clone())),
            Fctrec(f, x, a) => Ok(Vfrec(f.clone(), x.clone(), a.clone(), env.clone())),
            Appl(a, b) => match (&eval(env, a)?, eval(env, b)?) {
                (Vf(x, body, ev), v) => eval(&ev.cons((x.clone(), v)), body),
                (closure @ Vfrec(f, x, body, ev), v) => {
                    let ev = ev.cons((f.clone(), closure.clone()));
                    eval(&ev.cons((x.clone(), v)), body)
                }
                _ => ill_typed("application"),
            },
        }
    }

    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        let free = Self::list_var_libres;
        let minus = |names: Vec<String>, x| names.into_iter().filter(|y| y != x).collect();
        match e {
            Cste(_) => vec![],
            Nom(x) => vec![x],
            Plus(a, b) | Moins(a, b) | Mult(a, b) | Div(a, b) => [free(a), free(b)].concat(),
            Inf(a, b) | Eq(a, b) | Et(a, b) | Ou(a, b) | Appl(a, b) => [free(a), free(b)].concat(),
            Non(a) => free(a),
            Altern(a, b, c) => [free(a), free(b), free(c)].concat(),
            Decl(x, a, b) => [free(a), minus(free(b), x)].concat(),
            Fct(x, a) => minus(free(a), x),
            Fctrec(f, x, a) => minus(minus(free(a), f), x),
        }
    }
}
