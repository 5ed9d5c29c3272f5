//! Shows one small mistake: R6 rounds down, so that -7 / 2 is -4 and not -3.

use expressions::ArbreEval::*;
use expressions::Erreur::*;
use expressions::Valeur::*;
use expressions::{ArbreEval, Env, Erreur, Evaluateur, Valeur};

pub struct Solution;

fn divide(m: i64, n: i64) -> i64 {
    if n < 0 { (-m).div_euclid(-n) } else { m.div_euclid(n) }
}

fn combine(operator: &ArbreEval, left: Valeur, right: Valeur) -> Result<Valeur, Erreur> {
    match (operator, left, right) {
        (Plus(..), Vint(m), Vint(n)) => Ok(Vint(m + n)),
        (Moins(..), Vint(m), Vint(n)) => Ok(Vint(m - n)),
        (Mult(..), Vint(m), Vint(n)) => Ok(Vint(m * n)),
        (Div(..), Vint(_), Vint(0)) => Err(DivisionParZero),
        (Div(..), Vint(m), Vint(n)) => Ok(Vint(divide(m, n))),
        (Inf(..), Vint(m), Vint(n)) => Ok(Vbool(m <= n)),
        (Eq(..), Vint(m), Vint(n)) => Ok(Vbool(m == n)),
        (Eq(..), Vbool(p), Vbool(q)) => Ok(Vbool(p == q)),
        (Et(..), Vbool(p), Vbool(q)) => Ok(Vbool(p && q)),
        (Ou(..), Vbool(p), Vbool(q)) => Ok(Vbool(p || q)),
        _ => Err(ErreurDeType("bad operands".to_owned())),
    }
}

fn apply(function: Valeur, argument: Valeur) -> Result<Valeur, Erreur> {
    match function.clone() {
        Vf(x, body, env) => Solution::eval_all(&env.cons((x, argument)), &body),
        Vfrec(f, x, body, env) => apply(Vf(x, body, env.cons((f, function))), argument),
        _ => Err(ErreurDeType("bad function".to_owned())),
    }
}

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        let (_, value) = env.iter().find(|pair| pair.0 == x).ok_or(BadArg(x.to_owned()))?;
        Ok(value.clone())
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        match e {
            Cste(n) => Ok(Vint(*n)),
            Nom(x) => Self::valeur_de(x, env).map_err(|_| Failure(format!("bad name {x}"))),
            Plus(a, b)
            | Moins(a, b)
            | Mult(a, b)
            | Div(a, b)
            | Inf(a, b)
            | Eq(a, b)
            | Et(a, b)
            | Ou(a, b) => combine(e, Self::eval_all(env, a)?, Self::eval_all(env, b)?),
            Non(a) => match Self::eval_all(env, a)? {
                Vbool(p) => Ok(Vbool(!p)),
                _ => Err(ErreurDeType("bad operand".to_owned())),
            },
            Decl(x, a, b) => Self::eval_all(&env.cons((x.clone(), Self::eval_all(env, a)?)), b),
            Altern(a, b, c) => match Self::eval_all(env, a)? {
                Vbool(true) => Self::eval_all(env, b),
                Vbool(false) => Self::eval_all(env, c),
                _ => Err(ErreurDeType("bad condition".to_owned())),
            },
            Fct(x, a) => Ok(Vf(x.clone(), a.clone(), env.clone())),
            Fctrec(f, x, a) => Ok(Vfrec(f.clone(), x.clone(), a.clone(), env.clone())),
            Appl(a, b) => apply(Self::eval_all(env, a)?, Self::eval_all(env, b)?),
        }
    }

    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        // Each part of `e`, with the names that `e` binds in it.
        let parts = match e {
            Cste(_) => vec![],
            Nom(x) => return vec![x.clone()],
            Plus(a, b)
            | Moins(a, b)
            | Mult(a, b)
            | Div(a, b)
            | Inf(a, b)
            | Eq(a, b)
            | Et(a, b)
            | Ou(a, b)
            | Appl(a, b) => vec![(a, vec![]), (b, vec![])],
            Non(a) => vec![(a, vec![])],
            Decl(x, a, b) => vec![(a, vec![]), (b, vec![x])],
            Altern(a, b, c) => vec![(a, vec![]), (b, vec![]), (c, vec![])],
            Fct(x, a) => vec![(a, vec![x])],
            Fctrec(f, x, a) => vec![(a, vec![f, x])],
        };
        let mut names = Vec::new();
        for (part, bound) in parts {
            let inside = Self::list_var_libres(part);
            names.extend(inside.into_iter().filter(|x| !bound.contains(&x)));
        }
        names
    }
}
