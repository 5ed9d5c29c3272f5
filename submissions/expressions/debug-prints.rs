//! Shows that prints, a leftover `main`, an inner attribute and a test of its own cost nothing.

#![allow(dead_code)]

use expressions::ArbreEval::*;
use expressions::Valeur::*;
use expressions::*;

pub struct Solution;

fn int(env: &Env, e: &ArbreEval) -> Result<i64, Erreur> {
    if let Vint(n) = Solution::eval_all(env, e)? {
        return Ok(dbg!(n));
    }
    eprintln!("not an int!");
    Err(Erreur::ErreurDeType("int".to_string()))
}

fn test(env: &Env, e: &ArbreEval) -> Result<bool, Erreur> {
    if let Vbool(b) = Solution::eval_all(env, e)? {
        return Ok(dbg!(b));
    }
    eprintln!("not a bool!");
    Err(Erreur::ErreurDeType("bool".to_string()))
}

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        print!("looking for {x}... ");
        for pair in env.iter() {
            if pair.0 == x {
                println!("found");
                return Ok(pair.1.clone());
            }
        }
        Err(Erreur::BadArg(x.to_string()))
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        println!("eval {e:?}");
        let value = match e {
            Cste(n) => Vint(*n),
            Nom(x) => Self::valeur_de(x, env).map_err(|e| Erreur::Failure(format!("{e:?}")))?,
            Plus(a, b) => Vint(int(env, a)? + int(env, b)?),
            Moins(a, b) => Vint(int(env, a)? - int(env, b)?),
            Mult(a, b) => Vint(int(env, a)? * int(env, b)?),
            Div(a, b) => {
                let quotient = int(env, a)?.checked_div(int(env, b)?);
                Vint(dbg!(quotient).ok_or(Erreur::DivisionParZero)?)
            }
            Decl(x, a, b) => Self::eval_all(&env.cons((x.clone(), Self::eval_all(env, a)?)), b)?,
            Inf(a, b) => Vbool(int(env, a)? <= int(env, b)?),
            Eq(a, b) => match Self::eval_all(env, a)? {
                Vint(n) => Vbool(n == int(env, b)?),
                Vbool(p) => Vbool(p == test(env, b)?),
                _ => return Err(Erreur::ErreurDeType("int or bool".to_string())),
            },
            Non(a) => Vbool(!test(env, a)?),
            Et(a, b) => Vbool(test(env, a)? & test(env, b)?),
            Ou(a, b) => Vbool(test(env, a)? | test(env, b)?),
            Altern(a, b, c) => Self::eval_all(env, if test(env, a)? { b } else { c })?,
            Fct(x, a) => Vf(x.clone(), a.clone(), env.clone()),
            Fctrec(f, x, a) => Vfrec(f.clone(), x.clone(), a.clone(), env.clone()),
            Appl(a, b) => {
                let function = Self::eval_all(env, a)?;
                let (x, body, inner) = match function.clone() {
                    Vf(x, body, saved) => (x, body, saved),
                    Vfrec(f, x, body, saved) => (x, body, saved.cons((f, function))),
                    _ => return Err(Erreur::ErreurDeType("function".to_string())),
                };
                println!("calling with {x}");
                Self::eval_all(&inner.cons((x, Self::eval_all(env, b)?)), &body)?
            }
        };
        println!("  gives {value:?}");
        Ok(value)
    }

    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        let mut found = Vec::new();
        visit(e, &List::new(), &mut found);
        dbg!(found)
    }
}

fn visit(e: &ArbreEval, bound: &List<String>, found: &mut Vec<String>) {
    println!("visit {e:?} under {bound:?}");
    match e {
        Cste(_) => {}
        Nom(x) if bound.iter().any(|y| y == x) => {}
        Nom(x) => found.push(x.clone()),
        Non(a) => visit(a, bound, found),
        Plus(a, b)
        | Moins(a, b)
        | Mult(a, b)
        | Div(a, b)
        | Inf(a, b)
        | Eq(a, b)
        | Et(a, b)
        | Ou(a, b)
        | Appl(a, b) => {
            visit(a, bound, found);
            visit(b, bound, found);
        }
        Altern(a, b, c) => {
            visit(a, bound, found);
            visit(b, bound, found);
            visit(c, bound, found);
        }
        Decl(x, a, b) => {
            visit(a, bound, found);
            visit(b, &bound.cons(x.clone()), found);
        }
        Fct(x, a) => visit(a, &bound.cons(x.clone()), found),
        Fctrec(f, x, a) => visit(a, &bound.cons(f.clone()).cons(x.clone()), found),
    }
}

fn main() {
    println!("{:?}", Solution::eval_all(&List::new(), &Cste(1)));
}

#[test]
fn one_plus_two() {
    let sum = Plus(Cste(1).into(), Cste(2).into());
    assert_eq!(Solution::eval_all(&List::new(), &sum), Ok(Vint(3)));
}
