//! Derivations, one step at a time, so that a wrong answer can be traced to a rule.

use pcf::calls::Call;
use pcf::{DEnv, Env, Names, Op, Pcf};
use pcf::{DExtended::*, DValue::*, Extended::*, Value::*};
use pcf::{Named, Named::*, Nameless, Nameless::*};

use crate::solution::Solution;

/// A rule's name in `sheet.toml`, and its premises.
type Step = (&'static str, Vec<Call>);

/// The rule that concludes `call`, which must end.
///
/// When the answer is an error, this is the rule that was attempted, and the premises are all
/// that some right solution might evaluate.
pub fn rule(call: &Call) -> Option<Step> {
    Some(match call {
        Call::eval(e, t) => named(e, t),
        Call::translate(names, t) => translation(names, t),
        Call::eval_nameless(e, t) => nameless(e, t),
    })
}

fn named(e: &Env, t: &Named) -> Step {
    let value = |t: &Named| Solution::eval(e, t).ok();
    let here = |t: &Named| Call::eval(e.clone(), t.clone());
    let under = |e: &Env, x: &String, bound, t: &Named| Call::eval(e.cons((x.clone(), bound)), t.clone());
    match t {
        Num(_) => ("num", Vec::new()),
        Var(x) => match e.iter().find(|(name, _)| name == x) {
            Some((_, Thunk(y, body, saved))) => {
                ("thunk", vec![Call::eval(saved.clone(), Fix(y.clone(), body.clone()))])
            }
            _ => ("var", Vec::new()),
        },
        Bin(Op::Add, t, u) => ("add", vec![here(t), here(u)]),
        Bin(Op::Sub, t, u) => ("sub", vec![here(t), here(u)]),
        Bin(Op::Mul, t, u) => ("mul", vec![here(t), here(u)]),
        Bin(Op::Div, t, u) => ("div", vec![here(t), here(u)]),
        Ifz(t, u, v) => match value(t) {
            Some(Nat(0)) => ("ifz-then", vec![here(t), here(u)]),
            Some(Nat(_)) => ("ifz-else", vec![here(t), here(v)]),
            _ => ("ifz-else", vec![here(t)]),
        },
        Let(x, t, u) => match value(t) {
            Some(w) => ("let", vec![here(t), under(e, x, Val(w), u)]),
            None => ("let", vec![here(t)]),
        },
        Fun(..) => ("fun", Vec::new()),
        App(t, u) => match (value(u), value(t)) {
            (Some(w), Some(Closure(x, body, saved))) => {
                ("app", vec![here(u), here(t), under(&saved, &x, Val(w), &body)])
            }
            _ => ("app", vec![here(u), here(t)]),
        },
        Fix(x, t) => ("fix", vec![under(e, x, Thunk(x.clone(), t.clone(), e.clone()), t)]),
    }
}

fn translation(names: &Names, t: &Named) -> Step {
    let here = |t: &Named| Call::translate(names.clone(), t.clone());
    let under = |x: &String, t: &Named| Call::translate(names.cons(x.clone()), t.clone());
    match t {
        Var(_) => ("T-var", Vec::new()),
        Num(_) => ("T-num", Vec::new()),
        Bin(_, t, u) => ("T-op", vec![here(t), here(u)]),
        App(t, u) => ("T-app", vec![here(t), here(u)]),
        Ifz(t, u, v) => ("T-ifz", vec![here(t), here(u), here(v)]),
        Fun(x, t) => ("T-fun", vec![under(x, t)]),
        Fix(x, t) => ("T-fix", vec![under(x, t)]),
        Let(x, t, u) => ("T-let", vec![here(t), under(x, u)]),
    }
}

fn nameless(e: &DEnv, t: &Nameless) -> Step {
    let value = |t: &Nameless| Solution::eval_nameless(e, t).ok();
    let here = |t: &Nameless| Call::eval_nameless(e.clone(), t.clone());
    let under = |e: &DEnv, bound, t: &Nameless| Call::eval_nameless(e.cons(bound), t.clone());
    match t {
        DNum(_) => ("D-num", Vec::new()),
        Index(i) => match e.iter().nth(*i) {
            Some(DThunk(body, saved)) => {
                ("D-thunk", vec![Call::eval_nameless(saved.clone(), DFix(body.clone()))])
            }
            _ => ("D-var", Vec::new()),
        },
        DBin(Op::Add, t, u) => ("D-add", vec![here(t), here(u)]),
        DBin(Op::Sub, t, u) => ("D-sub", vec![here(t), here(u)]),
        DBin(Op::Mul, t, u) => ("D-mul", vec![here(t), here(u)]),
        DBin(Op::Div, t, u) => ("D-div", vec![here(t), here(u)]),
        DIfz(t, u, v) => match value(t) {
            Some(DNat(0)) => ("D-ifz-then", vec![here(t), here(u)]),
            Some(DNat(_)) => ("D-ifz-else", vec![here(t), here(v)]),
            _ => ("D-ifz-else", vec![here(t)]),
        },
        DLet(t, u) => match value(t) {
            Some(w) => ("D-let", vec![here(t), under(e, DVal(w), u)]),
            None => ("D-let", vec![here(t)]),
        },
        DFun(_) => ("D-fun", Vec::new()),
        DApp(t, u) => match (value(u), value(t)) {
            (Some(w), Some(DClosure(body, saved))) => {
                ("D-app", vec![here(u), here(t), under(&saved, DVal(w), &body)])
            }
            _ => ("D-app", vec![here(u), here(t)]),
        },
        DFix(t) => ("D-fix", vec![under(e, DThunk(t.clone(), e.clone()), t)]),
    }
}
