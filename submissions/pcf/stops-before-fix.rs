//! Shows unfinished work: question 1 is right apart from `fix` and thunks, and the rest is `todo!()`.

use pcf::{Extended::*, Fault::*, Named::*, Value::*, *};

pub struct Solution;

impl Pcf for Solution {
    fn eval(e: &Env, t: &Named) -> Result<Value, Fault> {
        match t {
            Num(n) => Ok(Nat(*n)),
            Var(x) => match e.uncons() {
                None => Err(Unbound(x.clone())),
                Some(((y, _), rest)) if y != x => Self::eval(rest, t),
                Some(((_, Val(v)), _)) => Ok(v.clone()),
                Some(_) => todo!("thunks"),
            },
            Bin(op, a, b) => match (op, Self::eval(e, a)?, Self::eval(e, b)?) {
                (Op::Add, Nat(p), Nat(q)) => Ok(Nat(p + q)),
                (Op::Sub, Nat(p), Nat(q)) => Ok(Nat(p.saturating_sub(q))),
                (Op::Mul, Nat(p), Nat(q)) => Ok(Nat(p * q)),
                (Op::Div, Nat(_), Nat(0)) => Err(DivisionByZero),
                (Op::Div, Nat(p), Nat(q)) => Ok(Nat(p / q)),
                _ => Err(TypeError("not numbers".into())),
            },
            Ifz(a, b, c) => match Self::eval(e, a)? {
                Nat(0) => Self::eval(e, b),
                Nat(_) => Self::eval(e, c),
                _ => Err(TypeError("not a number".into())),
            },
            Let(x, a, b) => Self::eval(&e.cons((x.clone(), Val(Self::eval(e, a)?))), b),
            Fun(x, a) => Ok(Closure(x.clone(), a.clone(), e.clone())),
            App(a, b) => match Self::eval(e, a)? {
                Closure(x, body, env) => Self::eval(&env.cons((x, Val(Self::eval(e, b)?))), &body),
                _ => Err(TypeError("not a function".into())),
            },
            Fix(..) => todo!("fix"),
        }
    }

    fn translate(_: &Names, _: &Named) -> Result<Nameless, Fault> {
        todo!("question 2")
    }

    fn eval_nameless(_: &DEnv, _: &Nameless) -> Result<DValue, Fault> {
        todo!("question 3")
    }
}
