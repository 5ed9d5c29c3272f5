//! Derivations, one step at a time, so that a wrong answer can be traced to a rule.

use expressions::ArbreEval::{self, *};
use expressions::Valeur::*;
use expressions::calls::Call;
use expressions::{Env, Evaluateur};

use crate::solution::Solution;

/// A rule's name in `sheet.toml`, and its premises.
type Step = (&'static str, Vec<Call>);

/// The rule that concludes `call`, which must end.
///
/// When the answer is an error, this is the rule that was attempted, and the premises are all
/// that some right solution might evaluate.
pub fn rule(call: &Call) -> Option<Step> {
    match call {
        Call::valeur_de(..) => Some(("lookup", Vec::new())),
        Call::eval_all(env, e) => Some(evaluation(env, e)),
        Call::list_var_libres(e) => Some(free_variables(e)),
        Call::analyser(_) => None,
    }
}

fn evaluation(env: &Env, e: &ArbreEval) -> Step {
    let value = |e: &ArbreEval| Solution::eval_all(env, e).ok();
    let here = |e: &ArbreEval| Call::eval_all(env.clone(), e.clone());
    match e {
        Cste(_) => ("R1", Vec::new()),
        Plus(e1, e2) => ("R2", vec![here(e1), here(e2)]),
        Nom(x) => ("R3", vec![Call::valeur_de(x.clone(), env.clone())]),
        Moins(e1, e2) => ("R4", vec![here(e1), here(e2)]),
        Mult(e1, e2) => ("R5", vec![here(e1), here(e2)]),
        Div(e1, e2) => ("R6", vec![here(e1), here(e2)]),
        Decl(x, e1, e2) => match value(e1) {
            Some(v) => ("R7", vec![here(e1), Call::eval_all(env.cons((x.clone(), v)), (**e2).clone())]),
            None => ("R7", vec![here(e1)]),
        },
        Inf(e1, e2) => ("R8", vec![here(e1), here(e2)]),
        Eq(e1, e2) => match (value(e1), value(e2)) {
            (Some(Vbool(_)), Some(Vbool(_)) | None) | (None, Some(Vbool(_))) => {
                ("R10", vec![here(e1), here(e2)])
            }
            _ => ("R9", vec![here(e1), here(e2)]),
        },
        Non(e1) => ("R11", vec![here(e1)]),
        Et(e1, e2) => ("R12", vec![here(e1), here(e2)]),
        Ou(e1, e2) => ("R13", vec![here(e1), here(e2)]),
        Altern(e1, e2, e3) => match value(e1) {
            Some(Vbool(true)) => ("R14", vec![here(e1), here(e2)]),
            Some(Vbool(false)) => ("R15", vec![here(e1), here(e3)]),
            _ => ("R14", vec![here(e1)]),
        },
        Fct(..) => ("R16", Vec::new()),
        Fctrec(..) => ("R18", Vec::new()),
        Appl(e1, e2) => {
            let mut premises = vec![here(e1), here(e2)];
            let (name, x, body, ev) = match &value(e1) {
                Some(Vf(x, body, ev)) => ("R17", x.clone(), body.clone(), ev.clone()),
                Some(c @ Vfrec(f, x, body, ev)) => {
                    ("R19", x.clone(), body.clone(), ev.cons((f.clone(), c.clone())))
                }
                _ => return ("R17", premises),
            };
            if let Some(v) = value(e2) {
                premises.push(Call::eval_all(ev.cons((x, v)), (*body).clone()));
            }
            (name, premises)
        }
    }
}

fn free_variables(e: &ArbreEval) -> Step {
    let free = |e: &ArbreEval| Call::list_var_libres(e.clone());
    match e {
        Cste(_) => ("F-const", Vec::new()),
        Nom(_) => ("F-name", Vec::new()),
        Plus(e1, e2) | Moins(e1, e2) | Mult(e1, e2) | Div(e1, e2) => ("F-op", vec![free(e1), free(e2)]),
        Inf(e1, e2) | Eq(e1, e2) | Et(e1, e2) | Ou(e1, e2) => ("F-op", vec![free(e1), free(e2)]),
        Appl(e1, e2) => ("F-op", vec![free(e1), free(e2)]),
        Non(e1) => ("F-not", vec![free(e1)]),
        Altern(e1, e2, e3) => ("F-if", vec![free(e1), free(e2), free(e3)]),
        Decl(_, e1, e2) => ("F-let", vec![free(e1), free(e2)]),
        Fct(_, body) => ("F-fun", vec![free(body)]),
        Fctrec(_, _, body) => ("F-rec", vec![free(body)]),
    }
}
