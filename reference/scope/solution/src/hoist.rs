//! Question 6: hoisting.

use crate::ast::{Binding, Cmd, Expr, Fault, Outcome};
use crate::run::statically;

/// DECLARED
pub fn declared(c: &Cmd) -> Vec<String> {
    match c {
        Cmd::Declare(x, _) => vec![x.clone()],
        Cmd::Seq(c1, c2) => [declared(c1), declared(c2)].concat(),
        Cmd::If(_, then, otherwise) => [declared(then), declared(otherwise)].concat(),
        Cmd::Local(_, _, body) => declared(body),
        Cmd::Proc(_, _, rest) => declared(rest),
        Cmd::Skip | Cmd::Print(_) | Cmd::Assign(..) | Cmd::Call(_) => Vec::new(),
    }
}

pub fn hoisted(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    statically(env, &hoist(c))
}

/// HOIST: the same program, without any `var`.
pub fn hoist(c: &Cmd) -> Cmd {
    let inside = |part: &Cmd| Box::new(hoist(part));
    match c {
        Cmd::Proc(f, body, rest) => {
            let mut new_body = inside(body);
            for x in declared(body) {
                new_body = Box::new(Cmd::Local(x, Expr::Int(0), new_body));
            }
            Cmd::Proc(f.clone(), new_body, inside(rest))
        }
        Cmd::Declare(x, e) => Cmd::Assign(x.clone(), e.clone()),
        Cmd::Seq(c1, c2) => Cmd::Seq(inside(c1), inside(c2)),
        Cmd::If(e, c1, c2) => Cmd::If(e.clone(), inside(c1), inside(c2)),
        Cmd::Local(x, e, body) => Cmd::Local(x.clone(), e.clone(), inside(body)),
        Cmd::Skip | Cmd::Print(_) | Cmd::Assign(..) | Cmd::Call(_) => c.clone(),
    }
}
