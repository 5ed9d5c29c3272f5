use crate::ast::*;

pub fn free_vars(e: &Expr) -> Vec<String> {
    match e {
        Expr::Int(_) => vec![],
        Expr::Var(x) => vec![x.clone()],
        Expr::Binop(_, e1, e2) => [free_vars(e2), free_vars(e1)].concat(),
        Expr::Let(x, e1, e2) => free_vars(e2).into_iter().filter(|y| y != x).chain(free_vars(e1)).collect(),
    }
}

pub fn unused_name(used: &[String]) -> String {
    (0..).map(|n| format!("t{n}")).find(|name| !used.contains(name)).unwrap()
}

pub fn subst(x: &str, s: &Expr, e: &Expr) -> Expr {
    all_at_once(&[(x, s.clone())], e)
}

/// Every `let` gets a new name, as one more substitution. The last one for a name wins.
fn all_at_once(changes: &[(&str, Expr)], e: &Expr) -> Expr {
    match e {
        Expr::Int(_) => e.clone(),
        Expr::Var(x) => changes.iter().rfind(|(name, _)| name == x).map_or(e, |(_, new)| new).clone(),
        Expr::Binop(op, e1, e2) => {
            Expr::Binop(*op, Box::new(all_at_once(changes, e1)), Box::new(all_at_once(changes, e2)))
        }
        Expr::Let(y, e1, e2) => {
            let mut used = free_vars(e2);
            used.extend(changes.iter().flat_map(|(_, new)| free_vars(new)));
            let z = unused_name(&used);
            let mut more = changes.to_vec();
            more.push((y, Expr::Var(z.clone())));
            Expr::Let(z, Box::new(all_at_once(changes, e1)), Box::new(all_at_once(&more, e2)))
        }
    }
}
