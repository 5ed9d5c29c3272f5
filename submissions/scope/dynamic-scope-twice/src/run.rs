use crate::ast::*;
use crate::env::eval;

pub fn statically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    let mut state = Outcome { printed: vec![], env: env.to_vec() };
    exec(&mut state, &[], c)?;
    Ok(state)
}

pub fn dynamically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    statically(env, c)
}

fn exec(state: &mut Outcome, procedures: &[(&String, &Cmd)], c: &Cmd) -> Result<(), Fault> {
    match c {
        Cmd::Skip | Cmd::Declare(..) => {}
        Cmd::Print(e) => state.printed.push(eval(&state.env, e)?),
        Cmd::Assign(x, e) => {
            let n = eval(&state.env, e)?;
            let rank = state.env.iter().rposition(|(name, _)| name == x).ok_or(Fault::Unbound(x.clone()))?;
            state.env[rank] = (x.clone(), n);
        }
        Cmd::Seq(c1, c2) => {
            exec(state, procedures, c1)?;
            exec(state, procedures, c2)?;
        }
        Cmd::If(e, c1, c2) => exec(state, procedures, if eval(&state.env, e)? == 0 { c2 } else { c1 })?,
        Cmd::Local(x, e, body) => {
            state.env.push((x.clone(), eval(&state.env, e)?));
            exec(state, procedures, body)?;
            state.env.pop();
        }
        Cmd::Proc(f, body, rest) => exec(state, &[procedures, &[(f, body)]].concat(), rest)?,
        Cmd::Call(f) => {
            let (_, body) =
                procedures.iter().rfind(|(name, _)| *name == f).ok_or(Fault::UnknownProc(f.clone()))?;
            exec(state, procedures, body)?;
        }
    }
    Ok(())
}
