//! Shows unfinished work: questions 1 to 4 are right and the rest is `todo!()`.

use expressions::{ArbreEval, Env, Erreur, Evaluateur, Valeur};

pub struct Solution;

fn eval_int(env: &Env, e: &ArbreEval) -> Result<i64, Erreur> {
    match Solution::eval_all(env, e)? {
        Valeur::Vint(n) => Ok(n),
        _ => Err(Erreur::ErreurDeType(String::from("not an integer"))),
    }
}

fn eval_bool(env: &Env, e: &ArbreEval) -> Result<bool, Erreur> {
    match Solution::eval_all(env, e)? {
        Valeur::Vbool(b) => Ok(b),
        _ => Err(Erreur::ErreurDeType(String::from("not a boolean"))),
    }
}

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        let mut rest = env;
        while let Some((head, tail)) = rest.uncons() {
            if head.0 == x {
                return Ok(head.1.clone());
            }
            rest = tail;
        }
        Err(Erreur::BadArg(String::from(x)))
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        match e {
            // Question 2
            ArbreEval::Cste(n) => Ok(Valeur::Vint(*n)),
            ArbreEval::Nom(x) => match Self::valeur_de(x, env) {
                Ok(value) => Ok(value),
                Err(_) => Err(Erreur::Failure(format!("unknown variable {x}"))),
            },
            ArbreEval::Plus(a, b) => Ok(Valeur::Vint(eval_int(env, a)? + eval_int(env, b)?)),
            ArbreEval::Moins(a, b) => Ok(Valeur::Vint(eval_int(env, a)? - eval_int(env, b)?)),
            ArbreEval::Mult(a, b) => Ok(Valeur::Vint(eval_int(env, a)? * eval_int(env, b)?)),
            ArbreEval::Div(a, b) => {
                let dividend = eval_int(env, a)?;
                let divisor = eval_int(env, b)?;
                if divisor == 0 {
                    return Err(Erreur::DivisionParZero);
                }
                Ok(Valeur::Vint(dividend / divisor))
            }
            // Question 3
            ArbreEval::Decl(x, a, b) => {
                let value = Self::eval_all(env, a)?;
                let extended = env.cons((x.clone(), value));
                Self::eval_all(&extended, b)
            }
            // Question 4
            ArbreEval::Inf(a, b) => Ok(Valeur::Vbool(eval_int(env, a)? <= eval_int(env, b)?)),
            ArbreEval::Eq(a, b) => match (Self::eval_all(env, a)?, Self::eval_all(env, b)?) {
                (Valeur::Vint(m), Valeur::Vint(n)) => Ok(Valeur::Vbool(m == n)),
                (Valeur::Vbool(p), Valeur::Vbool(q)) => Ok(Valeur::Vbool(p == q)),
                _ => Err(Erreur::ErreurDeType(String::from("cannot compare"))),
            },
            ArbreEval::Non(a) => Ok(Valeur::Vbool(!eval_bool(env, a)?)),
            ArbreEval::Et(a, b) => Ok(Valeur::Vbool(eval_bool(env, a)? & eval_bool(env, b)?)),
            ArbreEval::Ou(a, b) => Ok(Valeur::Vbool(eval_bool(env, a)? | eval_bool(env, b)?)),
            _ => todo!("questions 5 to 7"),
        }
    }

    fn list_var_libres(_e: &ArbreEval) -> Vec<String> {
        todo!("question 8")
    }
}
