//! Question 2: equality up to bound names.

use crate::ast::Expr;

pub fn equivalent(a: &Expr, b: &Expr) -> bool {
    equivalent_under(&[], a, b)
}

/// `pairs` has the two names of each pair of `let`s that we are in, with the innermost last.
fn equivalent_under(pairs: &[(&str, &str)], a: &Expr, b: &Expr) -> bool {
    match (a, b) {
        // A-int
        (Expr::Int(m), Expr::Int(n)) => m == n,
        // A-var
        (Expr::Var(x), Expr::Var(y)) => same_variable(pairs, x, y),
        // A-op
        (Expr::Binop(op_a, a1, a2), Expr::Binop(op_b, b1, b2)) => {
            op_a == op_b && equivalent_under(pairs, a1, b1) && equivalent_under(pairs, a2, b2)
        }
        // A-let: to pair `x` with `y` is to give both the same new name.
        (Expr::Let(x, a1, a2), Expr::Let(y, b1, b2)) => {
            let mut inner = pairs.to_vec();
            inner.push((x, y));
            equivalent_under(pairs, a1, b1) && equivalent_under(&inner, a2, b2)
        }
        // A-shape
        _ => false,
    }
}

/// Whether one pair of `let`s binds both names, or else both are the same free variable.
fn same_variable(pairs: &[(&str, &str)], x: &str, y: &str) -> bool {
    let binder_of_x = pairs.iter().rposition(|(left, _)| *left == x);
    let binder_of_y = pairs.iter().rposition(|(_, right)| *right == y);
    match (binder_of_x, binder_of_y) {
        (None, None) => x == y,
        _ => binder_of_x == binder_of_y,
    }
}
