//! Which calls may be cases: those that every right solution answers alike, well within the limits.

use std::collections::BTreeSet;
use std::rc::Rc;

use pcf::calls::Call;
use pcf::{DEnv, Env, Names, Op, Pcf};
use pcf::{DExtended::*, DValue::*, Extended, Extended::*, Value, Value::*};
use pcf::{Fault, Fault::*};
use pcf::{Named, Named::*, Nameless, Nameless::*};

use crate::solution::Solution;
use Stop::*;

const MAX_STEPS: usize = 3000;
const MAX_DEPTH: usize = 400;
const MAX_NUMBER: u64 = (1 << 62) - 1;
/// Of a term or an environment. Closures share theirs, so a short run can build a huge one.
const MAX_NODES: usize = 120;

/// Whether `call` may be a case of `question`.
pub fn fair(question: &str, call: &Call) -> bool {
    match (question, call) {
        ("q1", Call::eval(e, t)) => fair_run(e, t),
        // Of two unbound variables, either may be reported.
        ("q2", Call::translate(names, t)) => Room(MAX_NODES).term(t) && unbound(names, t).len() <= 1,
        ("q3", Call::eval_nameless(e, t)) => fair_run(&name_env(e), &name_term(e.iter().count(), t)),
        _ => false,
    }
}

fn fair_run(e: &Env, t: &Named) -> bool {
    Room(MAX_NODES).env(e) && Room(MAX_NODES).term(t) && Run { steps: 0 }.eval(e, t, 0) != Err(Unfair)
}

fn parts(t: &Named) -> Vec<&Named> {
    match t {
        Var(_) | Num(_) => Vec::new(),
        Fun(_, t) | Fix(_, t) => vec![t],
        App(t, u) | Bin(_, t, u) | Let(_, t, u) => vec![t, u],
        Ifz(t, u, v) => vec![t, u, v],
    }
}

fn unbound<'a>(names: &Names, t: &'a Named) -> BTreeSet<&'a String> {
    match t {
        Var(x) if names.iter().all(|name| name != x) => BTreeSet::from([x]),
        Fun(x, t) | Fix(x, t) => unbound(&names.cons(x.clone()), t),
        Let(x, t, u) => &unbound(names, t) | &unbound(&names.cons(x.clone()), u),
        _ => parts(t).into_iter().flat_map(|part| unbound(names, part)).collect(),
    }
}

/// How many more nodes may be met.
struct Room(usize);

impl Room {
    fn take(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 > 0
    }

    fn term(&mut self, t: &Named) -> bool {
        let too_large = matches!(t, Num(n) if *n > MAX_NUMBER);
        self.take() && !too_large && parts(t).into_iter().all(|part| self.term(part))
    }

    fn env(&mut self, e: &Env) -> bool {
        e.iter().all(|(_, bound)| match bound {
            Val(Nat(n)) => self.term(&Num(*n)),
            Val(Closure(_, t, saved)) | Thunk(_, t, saved) => self.term(t) && self.env(saved),
        })
    }
}

/// Why a run gives no value.
#[derive(Clone, PartialEq)]
enum Stop {
    /// Every order of evaluation gives this error.
    Fails(Fault),
    Unfair,
}

/// An evaluation that tries every operand, to see whether the order matters.
struct Run {
    steps: usize,
}

impl Run {
    fn eval(&mut self, e: &Env, t: &Named, depth: usize) -> Result<Value, Stop> {
        self.steps += 1;
        if self.steps > MAX_STEPS || depth > MAX_DEPTH {
            return Err(Unfair);
        }
        let mut eval = |e: &Env, t: &Named| self.eval(e, t, depth + 1);
        match t {
            Var(x) => match e.iter().find(|(name, _)| name == x) {
                Some((_, Thunk(y, body, saved))) => eval(saved, &Fix(y.clone(), body.clone())),
                _ => Solution::eval(e, t).map_err(Fails),
            },
            Num(_) | Fun(..) => Solution::eval(e, t).map_err(Fails),
            Bin(op, t, u) => {
                // A zero divisor may be noticed before the dividend is evaluated.
                let q = match eval(e, u).and_then(number) {
                    Ok(0) if *op == Op::Div => Err(Fails(DivisionByZero)),
                    q => q,
                };
                let (p, q) = both(eval(e, t).and_then(number), q)?;
                let result = Solution::eval(e, &Bin(op.clone(), Rc::new(Num(p)), Rc::new(Num(q))));
                result.ok().filter(|result| matches!(result, Nat(..=MAX_NUMBER))).ok_or(Unfair)
            }
            Ifz(t, u, v) => {
                let test = number(eval(e, t)?)?;
                eval(e, if test == 0 { u } else { v })
            }
            Let(x, t, u) => {
                let w = eval(e, t)?;
                eval(&bind(e, x, Val(w))?, u)
            }
            App(t, u) => {
                let ((x, body, saved), w) = both(eval(e, t).and_then(function), eval(e, u))?;
                eval(&bind(&saved, &x, Val(w))?, &body)
            }
            Fix(x, t) => eval(&bind(e, x, Thunk(x.clone(), t.clone(), e.clone()))?, t),
        }
    }
}

/// Two outcomes that may come in either order.
fn both<A, B>(a: Result<A, Stop>, b: Result<B, Stop>) -> Result<(A, B), Stop> {
    match (a, b) {
        (Err(one), Err(other)) if one != other => Err(Unfair),
        (a, b) => Ok((a?, b?)),
    }
}

fn bind(e: &Env, x: &str, bound: Extended) -> Result<Env, Stop> {
    Some(e.cons((x.to_owned(), bound))).filter(|e| Room(MAX_NODES).env(e)).ok_or(Unfair)
}

fn number(value: Value) -> Result<u64, Stop> {
    match value {
        Nat(n) => Ok(n),
        Closure(..) => Err(Fails(TypeError(String::new()))),
    }
}

fn function(value: Value) -> Result<(String, Rc<Named>, Env), Stop> {
    match value {
        Closure(x, body, saved) => Ok((x, body, saved)),
        Nat(_) => Err(Fails(TypeError(String::new()))),
    }
}

/// A named term that runs as `t` does under `depth` bindings. Each is named after how many are older.
fn name_term(depth: usize, t: &Nameless) -> Rc<Named> {
    let here = |t: &Nameless| name_term(depth, t);
    let under = |t: &Nameless| name_term(depth + 1, t);
    Rc::new(match t {
        Index(i) if *i < depth => Var((depth - 1 - i).to_string()),
        Index(_) => Var("out of range".to_owned()),
        DNum(n) => Num(*n),
        DBin(op, t, u) => Bin(op.clone(), here(t), here(u)),
        DApp(t, u) => App(here(t), here(u)),
        DIfz(t, u, v) => Ifz(here(t), here(u), here(v)),
        DFun(t) => Fun(depth.to_string(), under(t)),
        DFix(t) => Fix(depth.to_string(), under(t)),
        DLet(t, u) => Let(depth.to_string(), here(t), under(u)),
    })
}

fn name_env(e: &DEnv) -> Env {
    let Some((newest, older)) = e.uncons() else { return Env::new() };
    let depth = |e: &DEnv| e.iter().count();
    let bound = match newest {
        DVal(DNat(n)) => Val(Nat(*n)),
        DVal(DClosure(t, saved)) => {
            Val(Closure(depth(saved).to_string(), name_term(depth(saved) + 1, t), name_env(saved)))
        }
        DThunk(t, saved) => Thunk(depth(saved).to_string(), name_term(depth(saved) + 1, t), name_env(saved)),
    };
    name_env(older).cons((depth(older).to_string(), bound))
}
