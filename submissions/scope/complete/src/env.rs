use crate::ast::*;

pub fn lookup(env: &[Binding], x: &str) -> Result<i64, Fault> {
    for (name, n) in env.iter().rev() {
        if name == x {
            return Ok(*n);
        }
    }
    Err(Fault::Unbound(x.to_string()))
}

pub fn eval(env: &[Binding], e: &Expr) -> Result<i64, Fault> {
    match e {
        Expr::Int(n) => Ok(*n),
        Expr::Var(x) => lookup(env, x),
        Expr::Binop(op, e1, e2) => {
            let n2 = eval(env, e2)?;
            let n1 = eval(env, e1)?;
            Ok(if *op == Op::Add { n1 + n2 } else { n1 * n2 })
        }
        Expr::Let(x, e1, e2) => eval(&[env, &[(x.clone(), eval(env, e1)?)]].concat(), e2),
    }
}
