//! Which calls may be cases: those that every right solution answers alike, well within the limits.

use std::collections::BTreeSet;

use scope::ast::{Binding, Cmd, Expr};
use scope::calls::Call;
use scope::env::lookup;
use scope::hoist::{declared, hoist};
use scope::subst::free_vars;

use crate::rules::unfold::{Scoping, magnitude, unfold};

const MOST_NODES: usize = 200;
/// What is substituted may be copied many times.
const MOST_SUBSTITUTED_NODES: usize = 20;

/// Whether `call` may be a case of `question`.
pub fn fair(question: &str, call: &Call) -> bool {
    match (question, call) {
        ("q1", Call::lookup(..)) => true,
        ("q1", Call::eval(env, e)) => is_small(e) && magnitude(env, e).is_some() && has_one_error(env, e),
        ("q2", Call::equivalent(a, b)) => is_small(a) && is_small(b),
        ("q3", Call::free_vars(e)) => is_small(e),
        ("q3", Call::subst(_, s, e)) => nodes(s) <= MOST_SUBSTITUTED_NODES && is_small(e),
        ("q4", Call::statically(env, c)) => runs_fairly(Scoping::Static, env, c),
        ("q5", Call::dynamically(env, c)) => runs_fairly(Scoping::Dynamic, env, c),
        ("q6", Call::declared(_)) => true,
        // A `var` outside any procedure is left open.
        ("q6", Call::hoisted(env, c)) => {
            declared(c).is_empty() && runs_fairly(Scoping::Static, env, &hoist(c))
        }
        _ => false,
    }
}

fn is_small(e: &Expr) -> bool {
    nodes(e) <= MOST_NODES
}

fn nodes(e: &Expr) -> usize {
    match e {
        Expr::Int(_) | Expr::Var(_) => 1,
        Expr::Binop(_, e1, e2) | Expr::Let(_, e1, e2) => 1 + nodes(e1) + nodes(e2),
    }
}

/// Of two different unbound variables, `eval` may report either.
fn has_one_error(env: &[Binding], e: &Expr) -> bool {
    let unbound: BTreeSet<String> = free_vars(e).into_iter().filter(|x| lookup(env, x).is_err()).collect();
    unbound.len() <= 1
}

fn runs_fairly(scoping: Scoping, env: &[Binding], c: &Cmd) -> bool {
    let has_no_var = hoist(c) == *c;
    has_no_var && unfold(scoping, env, c).is_some()
}
