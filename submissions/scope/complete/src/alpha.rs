use crate::ast::*;
use crate::subst::{free_vars, subst, unused_name};

pub fn equivalent(a: &Expr, b: &Expr) -> bool {
    match (a, b) {
        (Expr::Binop(op1, a1, a2), Expr::Binop(op2, b1, b2)) => {
            op1 == op2 && equivalent(a1, b1) && equivalent(a2, b2)
        }
        (Expr::Let(x, a1, a2), Expr::Let(y, b1, b2)) => {
            let z = Expr::Var(unused_name(&[free_vars(a2), free_vars(b2)].concat()));
            equivalent(a1, b1) && equivalent(&subst(x, &z, a2), &subst(y, &z, b2))
        }
        _ => a == b,
    }
}
