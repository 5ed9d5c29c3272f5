//! PCF by value: with names, the translation to De Bruijn indices, and without names.

use std::rc::Rc;

use pcf::{DEnv, Env, Names, Op, Pcf};
use pcf::{DExtended::*, Extended::*};
use pcf::{DValue, DValue::*, Value, Value::*};
use pcf::{Fault, Fault::*};
use pcf::{Named, Named::*, Nameless, Nameless::*};

pub struct Solution;

impl Pcf for Solution {
    fn eval(e: &Env, t: &Named) -> Result<Value, Fault> {
        match t {
            Num(n) => Ok(Nat(*n)),
            Var(x) => match e.iter().find(|(name, _)| name == x) {
                Some((_, Val(v))) => Ok(v.clone()),
                Some((_, Thunk(y, body, saved))) => Self::eval(saved, &Fix(y.clone(), body.clone())),
                None => Err(Unbound(x.clone())),
            },
            Bin(op, t, u) => {
                let (q, p) = (number(e, u)?, number(e, t)?);
                Ok(Nat(arithmetic(op, p, q)?))
            }
            Ifz(t, u, v) => match number(e, t)? {
                0 => Self::eval(e, u),
                _ => Self::eval(e, v),
            },
            Let(x, t, u) => {
                let w = Self::eval(e, t)?;
                Self::eval(&e.cons((x.clone(), Val(w))), u)
            }
            Fun(x, t) => Ok(Closure(x.clone(), t.clone(), e.clone())),
            App(t, u) => {
                let w = Self::eval(e, u)?;
                match Self::eval(e, t)? {
                    Closure(x, body, saved) => Self::eval(&saved.cons((x, Val(w))), &body),
                    Nat(_) => Err(expected("a function")),
                }
            }
            Fix(x, t) => {
                let itself = Thunk(x.clone(), t.clone(), e.clone());
                Self::eval(&e.cons((x.clone(), itself)), t)
            }
        }
    }

    fn translate(names: &Names, t: &Named) -> Result<Nameless, Fault> {
        let here = |t: &Named| Self::translate(names, t).map(Rc::new);
        let under = |x: &String, t: &Named| Self::translate(&names.cons(x.clone()), t).map(Rc::new);
        Ok(match t {
            Var(x) => Index(names.iter().position(|name| name == x).ok_or_else(|| Unbound(x.clone()))?),
            Num(n) => DNum(*n),
            Bin(op, t, u) => DBin(op.clone(), here(t)?, here(u)?),
            App(t, u) => DApp(here(t)?, here(u)?),
            Ifz(t, u, v) => DIfz(here(t)?, here(u)?, here(v)?),
            Fun(x, t) => DFun(under(x, t)?),
            Fix(x, t) => DFix(under(x, t)?),
            Let(x, t, u) => DLet(here(t)?, under(x, u)?),
        })
    }

    fn eval_nameless(e: &DEnv, t: &Nameless) -> Result<DValue, Fault> {
        match t {
            DNum(n) => Ok(DNat(*n)),
            Index(i) => match e.iter().nth(*i) {
                Some(DVal(v)) => Ok(v.clone()),
                Some(DThunk(body, saved)) => Self::eval_nameless(saved, &DFix(body.clone())),
                None => Err(OutOfRange),
            },
            DBin(op, t, u) => {
                let (q, p) = (number_nameless(e, u)?, number_nameless(e, t)?);
                Ok(DNat(arithmetic(op, p, q)?))
            }
            DIfz(t, u, v) => match number_nameless(e, t)? {
                0 => Self::eval_nameless(e, u),
                _ => Self::eval_nameless(e, v),
            },
            DLet(t, u) => {
                let w = Self::eval_nameless(e, t)?;
                Self::eval_nameless(&e.cons(DVal(w)), u)
            }
            DFun(t) => Ok(DClosure(t.clone(), e.clone())),
            DApp(t, u) => {
                let w = Self::eval_nameless(e, u)?;
                match Self::eval_nameless(e, t)? {
                    DClosure(body, saved) => Self::eval_nameless(&saved.cons(DVal(w)), &body),
                    DNat(_) => Err(expected("a function")),
                }
            }
            DFix(t) => {
                let itself = DThunk(t.clone(), e.clone());
                Self::eval_nameless(&e.cons(itself), t)
            }
        }
    }
}

/// `p ⊗ q`, on natural numbers.
fn arithmetic(op: &Op, p: u64, q: u64) -> Result<u64, Fault> {
    match op {
        Op::Add => p.checked_add(q).ok_or(Overflow),
        Op::Sub => Ok(p.saturating_sub(q)),
        Op::Mul => p.checked_mul(q).ok_or(Overflow),
        Op::Div => p.checked_div(q).ok_or(DivisionByZero),
    }
}

/// The value of `t`, which must be a number.
fn number(e: &Env, t: &Named) -> Result<u64, Fault> {
    match Solution::eval(e, t)? {
        Nat(n) => Ok(n),
        Closure(..) => Err(expected("a number")),
    }
}

fn number_nameless(e: &DEnv, t: &Nameless) -> Result<u64, Fault> {
    match Solution::eval_nameless(e, t)? {
        DNat(n) => Ok(n),
        DClosure(..) => Err(expected("a number")),
    }
}

fn expected(kind: &str) -> Fault {
    TypeError(format!("expected {kind}"))
}
