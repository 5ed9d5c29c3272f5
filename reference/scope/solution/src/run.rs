//! Questions 4 and 5: static and dynamic scope. They differ in one rule, that of a call.

use std::rc::Rc;

use crate::ast::{Binding, Cmd, Expr, Fault, Outcome};
use crate::env::eval;

pub fn statically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    run(Scoping::Static, env, c)
}

pub fn dynamically(env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    run(Scoping::Dynamic, env, c)
}

enum Scoping {
    Static,
    Dynamic,
}

/// The names that are visible at one place of a program. The newest come last.
#[derive(Clone, Default)]
struct Scope<'a> {
    /// Each variable, with the index of its cell.
    variables: Vec<(&'a str, usize)>,
    procedures: Vec<Rc<Procedure<'a>>>,
}

struct Procedure<'a> {
    name: &'a str,
    body: &'a Cmd,
    /// The scope in which it was defined.
    home: Scope<'a>,
}

struct Machine {
    scoping: Scoping,
    cells: Vec<i64>,
    printed: Vec<i64>,
}

fn run(scoping: Scoping, env: &[Binding], c: &Cmd) -> Result<Outcome, Fault> {
    let mut machine = Machine { scoping, cells: Vec::new(), printed: Vec::new() };
    let mut globals = Scope::default();
    for (x, n) in env {
        globals.variables.push((x, machine.new_cell(*n)));
    }
    machine.exec(&globals, c)?;
    let env = machine.bindings(&globals);
    Ok(Outcome { printed: machine.printed, env })
}

impl Machine {
    fn exec<'a>(&mut self, scope: &Scope<'a>, c: &'a Cmd) -> Result<(), Fault> {
        match c {
            // SKIP
            Cmd::Skip => Ok(()),
            // PRINT
            Cmd::Print(e) => self.print(scope, e),
            // ASSIGN. Once its name is hoisted, a `var` is an assignment too.
            Cmd::Assign(x, e) | Cmd::Declare(x, e) => self.assign(scope, x, e),
            // SEQ and BLOCK: both commands have the same scope.
            Cmd::Seq(c1, c2) => {
                self.exec(scope, c1)?;
                self.exec(scope, c2)
            }
            // IF
            Cmd::If(e, c1, c2) => {
                let branch = if self.value(scope, e)? != 0 { c1 } else { c2 };
                self.exec(scope, branch)
            }
            // LOCAL
            Cmd::Local(x, e, body) => {
                let n = self.value(scope, e)?;
                let mut inner = scope.clone();
                inner.variables.push((x, self.new_cell(n)));
                self.exec(&inner, body)
            }
            // PROC
            Cmd::Proc(name, body, rest) => {
                let mut inner = scope.clone();
                inner.procedures.push(Rc::new(Procedure { name, body, home: scope.clone() }));
                self.exec(&inner, rest)
            }
            Cmd::Call(f) => self.call(scope, f),
        }
    }

    fn print(&mut self, scope: &Scope<'_>, e: &Expr) -> Result<(), Fault> {
        let n = self.value(scope, e)?;
        self.printed.push(n);
        Ok(())
    }

    fn assign(&mut self, scope: &Scope<'_>, x: &str, e: &Expr) -> Result<(), Fault> {
        let n = self.value(scope, e)?;
        let Some((_, cell)) = scope.variables.iter().rfind(|(name, _)| *name == x) else {
            return Err(Fault::Unbound(x.to_owned()));
        };
        self.cells[*cell] = n;
        Ok(())
    }

    fn call(&mut self, scope: &Scope<'_>, f: &str) -> Result<(), Fault> {
        let Some(procedure) = scope.procedures.iter().rfind(|procedure| procedure.name == f) else {
            return Err(Fault::UnknownProc(f.to_owned()));
        };
        match self.scoping {
            // CALL-static
            Scoping::Static => self.exec(&procedure.home, procedure.body),
            // CALL-dynamic
            Scoping::Dynamic => self.exec(scope, procedure.body),
        }
    }

    fn new_cell(&mut self, n: i64) -> usize {
        self.cells.push(n);
        self.cells.len() - 1
    }

    fn value(&self, scope: &Scope<'_>, e: &Expr) -> Result<i64, Fault> {
        eval(&self.bindings(scope), e)
    }

    /// The variables of `scope`, with the values that their cells hold now.
    fn bindings(&self, scope: &Scope<'_>) -> Vec<Binding> {
        scope.variables.iter().map(|(x, cell)| (x.to_string(), self.cells[*cell])).collect()
    }
}
