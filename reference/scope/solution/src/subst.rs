//! Question 3: substitution without capture.

use crate::ast::Expr;

pub fn free_vars(e: &Expr) -> Vec<String> {
    match e {
        // F-int
        Expr::Int(_) => Vec::new(),
        // F-var
        Expr::Var(x) => vec![x.clone()],
        // F-op
        Expr::Binop(_, e1, e2) => [free_vars(e1), free_vars(e2)].concat(),
        // F-let
        Expr::Let(x, e1, e2) => {
            let mut in_body = free_vars(e2);
            in_body.retain(|name| name != x);
            [free_vars(e1), in_body].concat()
        }
    }
}

pub fn subst(x: &str, s: &Expr, e: &Expr) -> Expr {
    let inside = |part: &Expr| Box::new(subst(x, s, part));
    match e {
        // S-int
        Expr::Int(n) => Expr::Int(*n),
        // S-var
        Expr::Var(y) if y == x => s.clone(),
        Expr::Var(y) => Expr::Var(y.clone()),
        // S-op
        Expr::Binop(op, e1, e2) => Expr::Binop(*op, inside(e1), inside(e2)),
        // S-rebind
        Expr::Let(y, e1, e2) if y == x => Expr::Let(y.clone(), inside(e1), e2.clone()),
        // S-let
        Expr::Let(y, e1, e2) if !free_vars(s).contains(y) => Expr::Let(y.clone(), inside(e1), inside(e2)),
        // S-rename
        Expr::Let(y, e1, e2) => {
            let taken = [vec![x.to_owned()], free_vars(s), free_vars(e2)].concat();
            let z = fresh(y, &taken);
            let renamed = subst(y, &Expr::Var(z.clone()), e2);
            Expr::Let(z, inside(e1), inside(&renamed))
        }
    }
}

/// The first of `y`, `y'`, `y''`… that is not `taken`.
fn fresh(y: &str, taken: &[String]) -> String {
    let mut name = y.to_owned();
    while taken.contains(&name) {
        name.push('\'');
    }
    name
}
