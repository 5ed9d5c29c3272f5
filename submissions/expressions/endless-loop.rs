//! Shows the time limit: the loop of R13 never moves on to the second operand.

use std::collections::HashSet;

use expressions::{ArbreEval, ArbreEval::*, Env, Erreur, Evaluateur, Valeur, Valeur::*};

pub struct Solution;

struct Scope<'a>(&'a Env);

impl Scope<'_> {
    fn value(&self, e: &ArbreEval) -> Result<Valeur, Erreur> {
        let env = self.0;
        match e {
            Cste(n) => Ok(Vint(*n)),
            Nom(x) => Solution::valeur_de(x, env).map_err(|_| Erreur::Failure(format!("{x}?"))),
            Plus(a, b) => Ok(Vint(self.number(a)? + self.number(b)?)),
            Moins(a, b) => Ok(Vint(self.number(a)? - self.number(b)?)),
            Mult(a, b) => Ok(Vint(self.number(a)? * self.number(b)?)),
            Div(a, b) => {
                let quotient = self.number(a)?.checked_div(self.number(b)?);
                quotient.map(Vint).ok_or(Erreur::DivisionParZero)
            }
            Decl(x, a, b) => Scope(&env.cons((x.clone(), self.value(a)?))).value(b),
            Inf(a, b) => Ok(Vbool(self.number(a)? <= self.number(b)?)),
            Eq(a, b) => match self.value(a)? {
                Vint(n) => Ok(Vbool(n == self.number(b)?)),
                Vbool(p) => Ok(Vbool(p == self.truth(b)?)),
                _ => Err(Erreur::ErreurDeType("equality".into())),
            },
            Non(a) => Ok(Vbool(!self.truth(a)?)),
            Et(a, b) => Ok(Vbool(self.truth(a)? & self.truth(b)?)),
            Ou(a, b) => {
                let operands = [self.truth(a)?, self.truth(b)?];
                let mut rest = &operands[..];
                let mut any = false;
                while let Some(first) = rest.first() {
                    any |= first;
                    rest = &rest[0..];
                }
                Ok(Vbool(any))
            }
            Altern(a, b, c) => self.value(if self.truth(a)? { b } else { c }),
            Fct(x, a) => Ok(Vf(x.clone(), a.clone(), env.clone())),
            Fctrec(f, x, a) => Ok(Vfrec(f.clone(), x.clone(), a.clone(), env.clone())),
            Appl(a, b) => self.call(self.value(a)?, b),
        }
    }

    fn call(&self, closure: Valeur, argument: &ArbreEval) -> Result<Valeur, Erreur> {
        match closure.clone() {
            Vf(x, body, env) => Scope(&env.cons((x, self.value(argument)?))).value(&body),
            Vfrec(f, x, body, env) => self.call(Vf(x, body, env.cons((f, closure))), argument),
            _ => Err(Erreur::ErreurDeType("call".into())),
        }
    }

    fn number(&self, e: &ArbreEval) -> Result<i64, Erreur> {
        let Vint(n) = self.value(e)? else {
            return Err(Erreur::ErreurDeType("number".into()));
        };
        Ok(n)
    }

    fn truth(&self, e: &ArbreEval) -> Result<bool, Erreur> {
        let Vbool(b) = self.value(e)? else {
            return Err(Erreur::ErreurDeType("truth".into()));
        };
        Ok(b)
    }
}

fn free(e: &ArbreEval) -> HashSet<String> {
    let under = |bound: &[&String], body| {
        let mut names = free(body);
        names.retain(|name| !bound.contains(&name));
        names
    };
    match e {
        Cste(_) => HashSet::new(),
        Nom(x) => HashSet::from([x.clone()]),
        Plus(a, b) | Moins(a, b) | Mult(a, b) | Div(a, b) | Inf(a, b) => &free(a) | &free(b),
        Eq(a, b) | Et(a, b) | Ou(a, b) | Appl(a, b) => &free(a) | &free(b),
        Non(a) => free(a),
        Altern(a, b, c) => [a, b, c].into_iter().flat_map(|e| free(e)).collect(),
        Decl(x, a, b) => &free(a) | &under(&[x], b),
        Fct(x, a) => under(&[x], a),
        Fctrec(f, x, a) => under(&[f, x], a),
    }
}

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        let binding = env.iter().find(|(name, _)| name == x).cloned();
        binding.map(|(_, v)| v).ok_or(Erreur::BadArg(x.into()))
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        Scope(env).value(e)
    }

    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        free(e).into_iter().collect()
    }
}
