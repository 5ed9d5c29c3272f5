//! Runs a program, and writes it again with the body of each procedure in place of its call.
//!
//! That program has no procedure and does the same, so it serves as the premise of a call. The run also tells
//! whether the program is fair. It shares no code with the solution's `run.rs`.

use std::collections::BTreeSet;
use std::rc::Rc;

use scope::ast::{Binding, Cmd, Expr, Op};
use scope::subst::{free_vars, subst};

/// How many commands a fair program may run.
const MOST_STEPS: usize = 300;
/// Integers stay below this, and so fit in 62 bits.
const TOO_LARGE: u64 = 1 << 61;

#[derive(Clone, Copy, PartialEq)]
pub enum Scoping {
    Static,
    Dynamic,
}

pub struct Unfolded {
    /// A branch that is not taken is `not_run()` in it, and what follows an error is `skip`.
    pub program: Cmd,
    /// The same with no variable renamed, so that some may capture.
    pub with_own_names: Cmd,
    /// Whether the body of a procedure was run.
    pub has_called: bool,
}

/// `None` if the program is not fair: it runs for long, may overflow, or has a choice of errors.
pub fn unfold(scoping: Scoping, env: &[Binding], c: &Cmd) -> Option<Unfolded> {
    // The first run finds the local variables that would capture a name of a body. The second renames them.
    let mut first = Unfolding::new(scoping, BTreeSet::new());
    let with_own_names = first.program(env, c)?;
    let mut second = Unfolding::new(scoping, first.capturing);
    let program = second.program(env, c)?;
    Some(Unfolded { program, with_own_names, has_called: second.has_called })
}

/// A bound on the absolute value of `e`, unless some part of it may be too large. It looks past
/// unbound variables and zero factors, so it holds in whatever order a solution computes.
pub fn magnitude(env: &[Binding], e: &Expr) -> Option<u64> {
    let bound = match e {
        Expr::Int(n) => n.unsigned_abs().max(1),
        Expr::Var(x) => scope::env::lookup(env, x).unwrap_or(1).unsigned_abs().max(1),
        Expr::Binop(Op::Add, e1, e2) => magnitude(env, e1)? + magnitude(env, e2)?,
        Expr::Binop(Op::Mul, e1, e2) => magnitude(env, e1)?.checked_mul(magnitude(env, e2)?)?,
        Expr::Let(x, e1, e2) => {
            let mut extended = env.to_vec();
            extended.push((x.clone(), magnitude(env, e1)? as i64));
            magnitude(&extended, e2)?
        }
    };
    if bound < TOO_LARGE { Some(bound) } else { None }
}

/// The names that are visible. A variable is known by its rank among all that the run has made.
#[derive(Clone, Default)]
struct Visible<'a> {
    variables: Vec<usize>,
    procedures: Vec<Rc<Definition<'a>>>,
}

struct Definition<'a> {
    name: &'a str,
    body: &'a Cmd,
    home: Visible<'a>,
}

struct Unfolding {
    scoping: Scoping,
    variables: Vec<Binding>,
    /// The variables whose `let` is running, whether or not they are visible.
    alive: Vec<usize>,
    /// The variables that need another name in the unfolded program.
    capturing: BTreeSet<usize>,
    /// Those that get one in this run.
    renamed: BTreeSet<usize>,
    steps: usize,
    has_called: bool,
    has_failed: bool,
}

impl Unfolding {
    fn new(scoping: Scoping, renamed: BTreeSet<usize>) -> Unfolding {
        Unfolding {
            scoping,
            variables: Vec::new(),
            alive: Vec::new(),
            capturing: BTreeSet::new(),
            renamed,
            steps: 0,
            has_called: false,
            has_failed: false,
        }
    }

    fn program(&mut self, env: &[Binding], c: &Cmd) -> Option<Cmd> {
        self.variables = env.to_vec();
        let globals = Visible { variables: (0..env.len()).collect(), procedures: Vec::new() };
        self.command(&globals, c)
    }

    fn command<'a>(&mut self, visible: &Visible<'a>, c: &'a Cmd) -> Option<Cmd> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return None;
        }
        if self.has_failed {
            return Some(Cmd::Skip);
        }
        match c {
            Cmd::Skip => Some(Cmd::Skip),
            Cmd::Print(e) => Some(Cmd::Print(self.read(visible, e)?.written)),
            Cmd::Assign(x, e) => self.assign(visible, x, e),
            Cmd::Seq(c1, c2) => {
                let first = self.command(visible, c1)?;
                let second = self.command(visible, c2)?;
                Some(Cmd::Seq(Box::new(first), Box::new(second)))
            }
            Cmd::If(e, c1, c2) => self.branch(visible, e, c1, c2),
            Cmd::Local(x, e, body) => self.local(visible, x, e, body),
            Cmd::Proc(name, body, rest) => {
                let mut inner = visible.clone();
                inner.procedures.push(Rc::new(Definition { name, body, home: visible.clone() }));
                self.command(&inner, rest)
            }
            Cmd::Call(f) => self.call(visible, f),
            Cmd::Declare(..) => None,
        }
    }

    fn assign(&mut self, visible: &Visible<'_>, x: &str, e: &Expr) -> Option<Cmd> {
        // Reading `x` along with `e` tells whether there is a choice of errors.
        let both = Expr::Binop(Op::Add, Box::new(Expr::Var(x.to_owned())), Box::new(e.clone()));
        self.read(visible, &both)?;
        let reading = self.read(visible, e)?;
        let Some(rank) = self.find(visible, x) else {
            return Some(Cmd::Assign(x.to_owned(), reading.written));
        };
        self.variables[rank] = (x.to_owned(), reading.value);
        Some(Cmd::Assign(self.new_name(rank), reading.written))
    }

    fn branch<'a>(&mut self, visible: &Visible<'a>, e: &Expr, c1: &'a Cmd, c2: &'a Cmd) -> Option<Cmd> {
        let condition = self.read(visible, e)?;
        // No such procedure exists, so a solution that takes the wrong branch is sure to fail on this premise.
        let not_run = Box::new(Cmd::Call("not_run".to_owned()));
        if condition.value == 0 {
            return Some(Cmd::If(condition.written, not_run, Box::new(self.command(visible, c2)?)));
        }
        Some(Cmd::If(condition.written, Box::new(self.command(visible, c1)?), not_run))
    }

    fn local<'a>(&mut self, visible: &Visible<'a>, x: &str, e: &Expr, body: &'a Cmd) -> Option<Cmd> {
        let reading = self.read(visible, e)?;
        let rank = self.variables.len();
        self.variables.push((x.to_owned(), reading.value));
        let mut inner = visible.clone();
        inner.variables.push(rank);
        self.alive.push(rank);
        let body = self.command(&inner, body)?;
        self.alive.pop();
        Some(Cmd::Local(self.new_name(rank), reading.written, Box::new(body)))
    }

    fn call(&mut self, visible: &Visible<'_>, f: &str) -> Option<Cmd> {
        let Some(definition) = visible.procedures.iter().rfind(|definition| definition.name == f) else {
            self.has_failed = true;
            return Some(Cmd::Call(f.to_owned()));
        };
        self.has_called = true;
        match self.scoping {
            Scoping::Static => self.command(&definition.home, definition.body),
            Scoping::Dynamic => self.command(visible, definition.body),
        }
    }

    fn read(&mut self, visible: &Visible<'_>, e: &Expr) -> Option<Reading> {
        let mut env = Vec::new();
        let mut written = e.clone();
        let mut unbound = BTreeSet::new();
        for x in free_vars(e) {
            let Some(rank) = self.find(visible, &x) else {
                unbound.insert(x);
                continue;
            };
            env.push(self.variables[rank].clone());
            if self.renamed.contains(&rank) {
                written = subst(&x, &Expr::Var(self.new_name(rank)), &written);
            }
        }
        magnitude(&env, e)?;
        if unbound.len() > 1 {
            return None;
        }
        self.has_failed |= !unbound.is_empty();
        Some(Reading { written, value: scope::env::eval(&env, e).unwrap_or(0) })
    }

    /// The variable that `x` means. Any newer `x` that is alive would capture it.
    fn find(&mut self, visible: &Visible<'_>, x: &str) -> Option<usize> {
        let is_called_x = |rank: usize| matches!(&self.variables[rank], (name, _) if name == x);
        let found = visible.variables.iter().copied().rfind(|rank| is_called_x(*rank));
        for &rank in &self.alive {
            if is_called_x(rank) && found.is_none_or(|meant| rank > meant) {
                self.capturing.insert(rank);
            }
        }
        found
    }

    /// No case has a name of this form.
    fn new_name(&self, rank: usize) -> String {
        let (name, _value) = &self.variables[rank];
        if self.renamed.contains(&rank) { format!("{name}_{rank}") } else { name.clone() }
    }
}

/// An expression that was evaluated.
struct Reading {
    /// How the unfolded program writes it.
    written: Expr,
    /// It is 0 if the evaluation failed.
    value: i64,
}
