use crate::ast::*;

pub fn free_vars(e: &Expr) -> Vec<String> {
    match e {
        Expr::Int(_) => vec![],
        Expr::Var(x) => vec![x.clone()],
        Expr::Binop(_, e1, e2) => [free_vars(e2), free_vars(e1)].concat(),
        Expr::Let(x, e1, e2) => free_vars(e2).into_iter().filter(|y| y != x).chain(free_vars(e1)).collect(),
    }
}

pub fn subst(x: &str, s: &Expr, e: &Expr) -> Expr {
    match e {
        Expr::Var(y) if y == x => s.clone(),
        Expr::Int(_) | Expr::Var(_) => e.clone(),
        Expr::Binop(op, e1, e2) => Expr::Binop(*op, Box::new(subst(x, s, e1)), Box::new(subst(x, s, e2))),
        Expr::Let(y, e1, e2) => {
            let body = if y == x { e2.clone() } else { Box::new(subst(x, s, e2)) };
            Expr::Let(y.clone(), Box::new(subst(x, s, e1)), body)
        }
    }
}
