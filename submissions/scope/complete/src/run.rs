use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::ast::*;
use crate::env::eval;

#[derive(Clone, Default)]
struct Names {
    variables: HashMap<String, Rc<Cell<i64>>>,
    procedures: HashMap<String, Rc<(Cmd, Names)>>,
}

pub fn statically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    start(env, c, |home, _caller| home.clone())
}

pub fn dynamically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    start(env, c, |_home, caller| caller.clone())
}

/// Which names the body of a procedure sees.
type Choice = fn(&Names, &Names) -> Names;

fn start(env: &[Binding], c: &Cmd, choice: Choice) -> Result<Outcome, Fault> {
    let cells: Vec<_> = env.iter().map(|(x, n)| (x.clone(), Rc::new(Cell::new(*n)))).collect();
    let names = Names { variables: cells.iter().cloned().collect(), ..Names::default() };
    let mut printed = Vec::new();
    exec(names, c, choice, &mut printed)?;
    Ok(Outcome { printed, env: cells.into_iter().map(|(x, cell)| (x, cell.get())).collect() })
}

fn exec(mut names: Names, c: &Cmd, choice: Choice, printed: &mut Vec<i64>) -> Result<(), Fault> {
    let env: Vec<Binding> = names.variables.iter().map(|(x, cell)| (x.clone(), cell.get())).collect();
    match c {
        Cmd::Skip | Cmd::Declare(..) => {}
        Cmd::Print(e) => printed.push(eval(&env, e)?),
        Cmd::Assign(x, e) => names.variables.get(x).ok_or(Fault::Unbound(x.clone()))?.set(eval(&env, e)?),
        Cmd::Seq(c1, c2) => {
            exec(names.clone(), c1, choice, printed)?;
            exec(names, c2, choice, printed)?;
        }
        Cmd::If(e, c1, c2) => exec(names, if eval(&env, e)? == 0 { c2 } else { c1 }, choice, printed)?,
        Cmd::Local(x, e, body) => {
            names.variables.insert(x.clone(), Rc::new(Cell::new(eval(&env, e)?)));
            exec(names, body, choice, printed)?;
        }
        Cmd::Proc(f, body, rest) => {
            let closure = Rc::new(((**body).clone(), names.clone()));
            names.procedures.insert(f.clone(), closure);
            exec(names, rest, choice, printed)?;
        }
        Cmd::Call(f) => {
            let (body, home) = &**names.procedures.get(f).ok_or(Fault::UnknownProc(f.clone()))?;
            exec(choice(home, &names), body, choice, printed)?;
        }
    }
    Ok(())
}
