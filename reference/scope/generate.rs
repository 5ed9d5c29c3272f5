//! Random calls. Each uses only a few names, so that they often hide and capture one another.

use scope::ast::{Binding, Cmd, Expr, Op};
use scope::calls::Call;
use tme_runtime::Rng;

/// The names of one call. Several sets hold what a solution may take for a fresh name.
const NAME_SETS: &[&[&str]] = &[
    &["x", "y", "z"],
    &["x", "y"],
    &["y", "y'", "y''"],
    &["x", "x0", "x1", "X"],
    &["y", "y1", "y2", "y_"],
    &["a", "b", "ab"],
    &["z", "z0", "z1", "v0"],
];
/// `x` is among them, since a variable and a procedure may have the same name.
const PROCEDURES: &[&str] = &["f", "f", "g", "g", "x"];

/// A call for `question`. It may be unfair.
pub fn generate(question: &str, rng: &mut Rng) -> Call {
    let names = rng.pick(NAME_SETS);
    let mut draw = Draw { rng, names, may_declare: question == "q6" };
    match question {
        "q1" if draw.rng.chance(15) => Call::lookup(draw.env(), draw.name()),
        "q1" => Call::eval(draw.env(), draw.expr(4)),
        "q2" => draw.equivalent(),
        "q3" if draw.rng.chance(15) => Call::free_vars(draw.expr(4)),
        "q3" => Call::subst(draw.name(), draw.expr(2), draw.expr(4)),
        "q4" => Call::statically(draw.env(), draw.program()),
        "q5" => Call::dynamically(draw.env(), draw.program()),
        _ if draw.rng.chance(25) => Call::declared(draw.command(3, &["f"])),
        _ => Call::hoisted(draw.env(), draw.program()),
    }
}

struct Draw<'a> {
    rng: &'a mut Rng,
    names: &'static [&'static str],
    /// Whether a command may be a `var`.
    may_declare: bool,
}

impl Draw<'_> {
    fn name(&mut self) -> String {
        self.rng.pick(self.names).to_owned()
    }

    fn integer(&mut self) -> i64 {
        if self.rng.chance(3) { self.rng.int(-5_000_000_000..=5_000_000_000) } else { self.rng.int(-3..=12) }
    }

    /// Most names are bound, and some twice.
    fn env(&mut self) -> Vec<Binding> {
        let mut env = Vec::new();
        for name in self.names {
            if self.rng.chance(90) {
                env.push((name.to_string(), self.integer()));
            }
        }
        if self.rng.chance(30) {
            env.push((self.name(), self.integer()));
        }
        env
    }

    fn expr(&mut self, depth: usize) -> Expr {
        if depth == 0 || self.rng.chance(20) {
            return if self.rng.chance(70) { Expr::Var(self.name()) } else { Expr::Int(self.integer()) };
        }
        let e1 = Box::new(self.expr(depth / 2));
        let e2 = Box::new(self.expr(depth - 1));
        if self.rng.chance(45) {
            return Expr::Let(self.name(), e1, e2);
        }
        let op = self.rng.pick(&[Op::Add, Op::Mul]);
        if self.rng.chance(50) { Expr::Binop(op, e1, e2) } else { Expr::Binop(op, e2, e1) }
    }

    fn equivalent(&mut self) -> Call {
        let a = self.expr(4);
        let b = self.renamed(&a, &[]);
        if self.rng.chance(50) { Call::equivalent(a, b) } else { Call::equivalent(b, a) }
    }

    /// `e` with other bound names, which may capture, and now and then another change.
    /// `renamings` has the old and the new name of each `let` around `e`.
    fn renamed(&mut self, e: &Expr, renamings: &[(&str, &str)]) -> Expr {
        if self.rng.chance(3) {
            return self.expr(1);
        }
        match e {
            Expr::Int(n) => Expr::Int(*n),
            Expr::Var(x) => match renamings.iter().rfind(|(old, _)| old == x) {
                Some((_, new)) => Expr::Var(new.to_string()),
                None => Expr::Var(x.clone()),
            },
            Expr::Binop(op, e1, e2) => {
                Expr::Binop(*op, Box::new(self.renamed(e1, renamings)), Box::new(self.renamed(e2, renamings)))
            }
            Expr::Let(x, e1, e2) => {
                let y = if self.rng.chance(25) { "w".to_owned() } else { self.name() };
                let definition = self.renamed(e1, renamings);
                let mut inner = renamings.to_vec();
                inner.push((x, &y));
                let body = self.renamed(e2, &inner);
                Expr::Let(y, Box::new(definition), Box::new(body))
            }
        }
    }

    /// It starts with a procedure, so that there is something to call. No `var` is outside a procedure.
    fn program(&mut self) -> Cmd {
        let body = self.command(2, &[]);
        let second_body = self.command(2, &["f"]);
        self.may_declare = false;
        let mut rest = self.command(3, &["f", "g"]);
        if self.rng.chance(60) {
            rest = Cmd::Local(self.name(), self.expr(1), Box::new(rest));
        }
        rest = Cmd::Proc("g".to_owned(), Box::new(second_body), Box::new(rest));
        if self.rng.chance(40) {
            rest = Cmd::Local(self.name(), self.expr(1), Box::new(rest));
        }
        Cmd::Proc("f".to_owned(), Box::new(body), Box::new(rest))
    }

    /// `defined` has the procedures that are defined around it.
    fn command(&mut self, depth: usize, defined: &[&'static str]) -> Cmd {
        if depth == 0 {
            return self.simple_command(defined);
        }
        let first = Box::new(self.command(depth - 1, defined));
        match self.rng.below(10) {
            0..=4 => Cmd::Seq(first, Box::new(self.command(depth - 1, defined))),
            5 | 6 => Cmd::Local(self.name(), self.expr(1), first),
            7 => Cmd::If(self.condition(), first, Box::new(self.command(depth / 2, defined))),
            _ => {
                let f = self.rng.pick(PROCEDURES);
                let body = self.command(depth / 2, defined);
                let rest = self.command(depth - 1, &[defined, &[f]].concat());
                Cmd::Proc(f.to_owned(), Box::new(body), Box::new(rest))
            }
        }
    }

    fn condition(&mut self) -> Expr {
        if self.rng.chance(35) { Expr::Int(0) } else { self.expr(1) }
    }

    fn simple_command(&mut self, defined: &[&'static str]) -> Cmd {
        if self.rng.chance(2) {
            return Cmd::Call(self.rng.pick(PROCEDURES).to_owned());
        }
        if !defined.is_empty() && self.rng.chance(50) {
            return Cmd::Call(self.rng.pick(defined).to_owned());
        }
        if self.may_declare && self.rng.chance(35) {
            return Cmd::Declare(self.name(), self.expr(1));
        }
        if self.rng.chance(55) { Cmd::Print(self.expr(1)) } else { Cmd::Assign(self.name(), self.expr(1)) }
    }
}
