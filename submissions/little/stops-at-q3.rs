//! Shows unfinished work: questions 1 to 3 are right and the rest is `todo!()`.

#![allow(unused_variables)]

use little::{Bexp, Derivation, Exp, Instr, Little, State, Stuck};

pub struct Solution;

impl Little for Solution {
    fn eval(s: &State, e: &Exp) -> Result<i64, Stuck> {
        match e {
            Exp::Num(n) => Ok(*n),
            Exp::Var(x) => {
                for (name, value) in s {
                    if name == x {
                        return Ok(*value);
                    }
                }
                Err(Stuck::Unbound(x.clone()))
            }
            Exp::Plus(a, b) => Ok(Self::eval(s, a)? + Self::eval(s, b)?),
            _ => todo!(),
        }
    }

    fn eval_bool(s: &State, b: &Bexp) -> Result<bool, Stuck> {
        match b {
            Bexp::Greater(left, right) => Ok(Self::eval(s, left)? > Self::eval(s, right)?),
            _ => todo!(),
        }
    }

    fn update(s: &State, v: &str, n: i64) -> Result<State, Stuck> {
        let Some((head, tail)) = s.uncons() else {
            return Err(Stuck::Unbound(v.to_string()));
        };
        if head.0 == v {
            Ok(tail.cons((v.to_string(), n)))
        } else {
            Ok(Self::update(tail, v, n)?.cons(head.clone()))
        }
    }

    fn exec(s: &State, i: &Instr) -> Result<State, Stuck> {
        match i {
            Instr::Assign(x, e) => Self::update(s, x, Self::eval(s, e)?),
            Instr::Sequence(first, second) => Self::exec(&Self::exec(s, first)?, second),
            Instr::While(test, body) => {
                let mut s = s.clone();
                while Self::eval_bool(&s, test)? {
                    s = Self::exec(&s, body)?;
                }
                Ok(s)
            }
            _ => todo!(),
        }
    }

    fn swap() -> Instr {
        todo!("question 5")
    }

    fn factorial() -> Instr {
        todo!("question 6")
    }

    fn derive_eval(s: &State, e: &Exp) -> Result<Derivation, Stuck> {
        todo!("question 7")
    }

    fn derive_bool(s: &State, b: &Bexp) -> Result<Derivation, Stuck> {
        todo!("question 7")
    }

    fn derive_update(s: &State, v: &str, n: i64) -> Result<Derivation, Stuck> {
        todo!("question 7")
    }

    fn derive_exec(s: &State, i: &Instr) -> Result<Derivation, Stuck> {
        todo!("question 8")
    }

    fn size_eval(s: &State, e: &Exp) -> Result<usize, Stuck> {
        todo!("question 9")
    }

    fn size_exec(s: &State, i: &Instr) -> Result<(usize, State), Stuck> {
        todo!("question 9")
    }
}
