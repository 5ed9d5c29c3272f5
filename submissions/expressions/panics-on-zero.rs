//! Shows a panic: R6 divides without looking at the divisor.

use expressions::{ArbreEval, ArbreEval::*, Env, Erreur, Evaluateur, Valeur, Valeur::*};

pub struct Solution;

macro_rules! eval_as {
    ($kind:ident, $env:expr, $e:expr) => {
        match Solution::eval_all($env, $e)? {
            $kind(inside) => inside,
            _ => return Err(mismatch(stringify!($kind))),
        }
    };
}

fn mismatch(wanted: &str) -> Erreur {
    Erreur::ErreurDeType(format!("wanted {wanted}"))
}

fn is_free(x: &str, e: &ArbreEval) -> bool {
    match e {
        Cste(_) => false,
        Nom(y) => x == y,
        Non(a) => is_free(x, a),
        Plus(a, b) | Moins(a, b) | Mult(a, b) | Div(a, b) => is_free(x, a) || is_free(x, b),
        Inf(a, b) | Eq(a, b) | Et(a, b) | Ou(a, b) | Appl(a, b) => is_free(x, a) || is_free(x, b),
        Altern(a, b, c) => is_free(x, a) || is_free(x, b) || is_free(x, c),
        Decl(y, a, b) => is_free(x, a) || (x != y && is_free(x, b)),
        Fct(y, a) => x != y && is_free(x, a),
        Fctrec(f, y, a) => x != f && x != y && is_free(x, a),
    }
}

fn names(e: &ArbreEval) -> Vec<String> {
    match e {
        Cste(_) => vec![],
        Nom(x) => vec![x.clone()],
        Non(a) | Fct(_, a) | Fctrec(_, _, a) => names(a),
        Plus(a, b)
        | Moins(a, b)
        | Mult(a, b)
        | Div(a, b)
        | Inf(a, b)
        | Eq(a, b)
        | Et(a, b)
        | Ou(a, b)
        | Appl(a, b)
        | Decl(_, a, b) => [names(a), names(b)].concat(),
        Altern(a, b, c) => [names(a), names(b), names(c)].concat(),
    }
}

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        let Some(((name, value), older)) = env.uncons() else {
            return Err(Erreur::BadArg(x.into()));
        };
        if name == x { Ok(value.clone()) } else { Self::valeur_de(x, older) }
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        Ok(match e {
            Cste(n) => Vint(*n),
            Nom(x) => Self::valeur_de(x, env).map_err(|_| Erreur::Failure(x.clone()))?,
            Plus(a, b) => Vint(eval_as!(Vint, env, a) + eval_as!(Vint, env, b)),
            Moins(a, b) => Vint(eval_as!(Vint, env, a) - eval_as!(Vint, env, b)),
            Mult(a, b) => Vint(eval_as!(Vint, env, a) * eval_as!(Vint, env, b)),
            Div(a, b) => Vint(eval_as!(Vint, env, a) / eval_as!(Vint, env, b)),
            Inf(a, b) => Vbool(eval_as!(Vint, env, a) <= eval_as!(Vint, env, b)),
            Eq(a, b) => match Self::eval_all(env, a)? {
                Vint(n) => Vbool(n == eval_as!(Vint, env, b)),
                Vbool(p) => Vbool(p == eval_as!(Vbool, env, b)),
                _ => return Err(mismatch("Vint or Vbool")),
            },
            Non(a) => Vbool(!eval_as!(Vbool, env, a)),
            Et(a, b) => Vbool(eval_as!(Vbool, env, a) & eval_as!(Vbool, env, b)),
            Ou(a, b) => Vbool(eval_as!(Vbool, env, a) | eval_as!(Vbool, env, b)),
            Altern(a, b, c) => Self::eval_all(env, if eval_as!(Vbool, env, a) { b } else { c })?,
            Decl(x, a, b) => Self::eval_all(&env.cons((x.clone(), Self::eval_all(env, a)?)), b)?,
            Fct(x, a) => Vf(x.clone(), a.clone(), env.clone()),
            Fctrec(f, x, a) => Vfrec(f.clone(), x.clone(), a.clone(), env.clone()),
            Appl(a, b) => {
                let (callee, v) = (Self::eval_all(env, a)?, Self::eval_all(env, b)?);
                let (body, scope) = match callee.clone() {
                    Vf(x, body, scope) => (body, scope.cons((x, v))),
                    Vfrec(f, x, body, scope) => (body, scope.cons((f, callee)).cons((x, v))),
                    _ => return Err(mismatch("Vf or Vfrec")),
                };
                Self::eval_all(&scope, &body)?
            }
        })
    }

    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        names(e).into_iter().filter(|x| is_free(x, e)).collect()
    }
}
