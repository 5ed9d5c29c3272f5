//! Shows a subtle mistake: `fact 3` is 6, but a named thunk runs in the environment where it is read.

use std::rc::Rc;

use pcf::*;

pub struct Solution;

fn compute(op: &Op, p: u64, q: u64) -> Result<u64, Fault> {
    Ok(match op {
        Op::Add => p + q,
        Op::Sub => p - q.min(p),
        Op::Mul => p * q,
        Op::Div if q == 0 => return Err(Fault::DivisionByZero),
        Op::Div => p / q,
    })
}

fn ill_typed<T>(place: &str) -> Result<T, Fault> {
    Err(Fault::TypeError(format!("bad {place}")))
}

/// `stack` has the newest name last, and is left as it was found.
fn indices(stack: &mut Vec<String>, binder: Option<&String>, t: &Named) -> Result<Rc<Nameless>, Fault> {
    let height = stack.len();
    stack.extend(binder.cloned());
    let nameless = match t {
        Named::Num(n) => Nameless::DNum(*n),
        Named::Var(x) => match stack.iter().rposition(|y| y == x) {
            Some(level) => Nameless::Index(stack.len() - 1 - level),
            None => return Err(Fault::Unbound(x.clone())),
        },
        Named::Fun(x, a) => Nameless::DFun(indices(stack, Some(x), a)?),
        Named::Fix(x, a) => Nameless::DFix(indices(stack, Some(x), a)?),
        Named::Let(x, a, b) => Nameless::DLet(indices(stack, None, a)?, indices(stack, Some(x), b)?),
        Named::App(a, b) => Nameless::DApp(indices(stack, None, a)?, indices(stack, None, b)?),
        Named::Bin(op, a, b) => {
            Nameless::DBin(op.clone(), indices(stack, None, a)?, indices(stack, None, b)?)
        }
        Named::Ifz(a, b, c) => {
            Nameless::DIfz(indices(stack, None, a)?, indices(stack, None, b)?, indices(stack, None, c)?)
        }
    };
    stack.truncate(height);
    Ok(Rc::new(nameless))
}

impl Pcf for Solution {
    fn eval(e: &Env, t: &Named) -> Result<Value, Fault> {
        use {Extended::*, Named::*, Value::*};
        let (mut e, mut t) = (e.clone(), Rc::new(t.clone()));
        loop {
            (e, t) = match &*t {
                Num(n) => return Ok(Nat(*n)),
                Fun(x, a) => return Ok(Closure(x.clone(), a.clone(), e)),
                Var(x) => match &e.iter().find(|pair| pair.0 == *x).ok_or(Fault::Unbound(x.clone()))?.1 {
                    Val(v) => return Ok(v.clone()),
                    Thunk(y, a, _) => (e.clone(), Rc::new(Fix(y.clone(), a.clone()))),
                },
                Bin(op, a, b) => match (Self::eval(&e, a)?, Self::eval(&e, b)?) {
                    (Nat(p), Nat(q)) => return compute(op, p, q).map(Nat),
                    _ => return ill_typed("operand"),
                },
                Ifz(a, b, c) => match Self::eval(&e, a)? {
                    Nat(n) => (e, if n == 0 { b } else { c }.clone()),
                    _ => return ill_typed("test"),
                },
                App(a, b) => match (Self::eval(&e, a)?, Self::eval(&e, b)?) {
                    (Closure(x, body, home), v) => (home.cons((x, Val(v))), body),
                    _ => return ill_typed("function"),
                },
                Let(x, a, b) => (e.cons((x.clone(), Val(Self::eval(&e, a)?))), b.clone()),
                Fix(x, a) => (e.cons((x.clone(), Thunk(x.clone(), a.clone(), e.clone()))), a.clone()),
            };
        }
    }

    fn translate(names: &Names, t: &Named) -> Result<Nameless, Fault> {
        let mut stack: Vec<String> = names.iter().cloned().collect();
        stack.reverse();
        indices(&mut stack, None, t).map(Rc::unwrap_or_clone)
    }

    fn eval_nameless(e: &DEnv, t: &Nameless) -> Result<DValue, Fault> {
        use {DExtended::*, DValue::*, Nameless::*};
        let (mut e, mut t) = (e.clone(), Rc::new(t.clone()));
        loop {
            (e, t) = match &*t {
                DNum(n) => return Ok(DNat(*n)),
                DFun(a) => return Ok(DClosure(a.clone(), e)),
                Index(i) => match e.iter().nth(*i).ok_or(Fault::OutOfRange)? {
                    DVal(v) => return Ok(v.clone()),
                    thunk @ DThunk(a, home) => (home.cons(thunk.clone()), a.clone()),
                },
                DBin(op, a, b) => match (Self::eval_nameless(&e, a)?, Self::eval_nameless(&e, b)?) {
                    (DNat(p), DNat(q)) => return compute(op, p, q).map(DNat),
                    _ => return ill_typed("operand"),
                },
                DIfz(a, b, c) => match Self::eval_nameless(&e, a)? {
                    DNat(n) => (e, if n == 0 { b } else { c }.clone()),
                    _ => return ill_typed("test"),
                },
                DApp(a, b) => match (Self::eval_nameless(&e, a)?, Self::eval_nameless(&e, b)?) {
                    (DClosure(body, home), v) => (home.cons(DVal(v)), body),
                    _ => return ill_typed("function"),
                },
                DLet(a, b) => (e.cons(DVal(Self::eval_nameless(&e, a)?)), b.clone()),
                DFix(a) => (e.cons(DThunk(a.clone(), e.clone())), a.clone()),
            };
        }
    }
}
