//! Random cases. Programs are built from their type down, so that they run far enough to show a mistake.

use std::mem;
use std::rc::Rc;

use expressions::ArbreEval::{self, *};
use expressions::Env;
use expressions::Valeur::{self, *};
use expressions::calls::Call;
use tme_runtime::Rng;

use crate::fairness::{self, Stop};
use Type::*;

type Tree = Rc<ArbreEval>;
type Name = &'static str;
type Operator = fn(Tree, Tree) -> ArbreEval;

/// A case draws its names from one family, so that they often hide or resemble each other.
const FAMILIES: [[Name; 4]; 8] = [
    ["x", "y", "z", "f"],
    ["x", "y", "f", "g"],
    ["f", "g", "n", "k"],
    ["x", "x1", "xx", "y"],
    ["x", "x'", "_x", "f"],
    ["a", "ab", "aB", "ba"],
    ["total1", "total2", "t", "n"],
    ["x", "X", "x1", "x10"],
];

/// A call for one of the questions `q1` to `q8`. It may be unfair, though it seldom is.
pub fn generate(question: &str, rng: &mut Rng) -> Call {
    let question = fairness::number(question).expect("a question is named like q1");
    let faulty = rng.chance(17);
    loop {
        let mut draft = Draft::new(question, rng);
        let call = match question {
            1 => Some(draft.lookup()),
            2..=7 => draft.evaluation(faulty),
            _ => Some(draft.free_variables()),
        };
        if let Some(call) = call {
            return call;
        }
    }
}

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Fun(Rc<Type>, Rc<Type>),
    /// A recursive function inside its own body, where a call at random might not end.
    Itself,
}

fn arrow(from: &Type, to: &Type) -> Type {
    Fun(Rc::new(from.clone()), Rc::new(to.clone()))
}

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    Unwanted,
    Wanted,
    Placed(Stop),
}

/// One attempt at a case. Every `size` is a rough number of nodes.
struct Draft<'a> {
    rng: &'a mut Rng,
    question: u8,
    names: [Name; 4],
    /// Large constants lie close to this one, so that rounding confuses them.
    large: Option<i64>,
    /// The newest binding is last.
    scope: Vec<(Name, Type)>,
    fault: Fault,
    on_topic: bool,
}

impl Draft<'_> {
    fn new(question: u8, rng: &mut Rng) -> Draft<'_> {
        let names = rng.pick(&FAMILIES);
        let large = rng.chance(20).then(|| 1 << rng.pick(&[31, 32, 53, 55, 57, 59]));
        Draft { rng, question, names, large, scope: Vec::new(), fault: Fault::Unwanted, on_topic: false }
    }

    fn lookup(&mut self) -> Call {
        let env = self.initial_env();
        let x = match self.scope.len() {
            bound @ 1.. if self.rng.chance(60) => self.scope[self.rng.below(bound)].0,
            _ => self.name(),
        };
        Call::valeur_de(x.into(), env)
    }

    /// `None` when the draft misses the question's constructs, or goes wrong by accident.
    fn evaluation(&mut self, faulty: bool) -> Option<Call> {
        let env = self.initial_env();
        self.on_topic = false;
        self.fault = if faulty { Fault::Wanted } else { Fault::Unwanted };
        // An integer says more than a boolean about how it was computed.
        let ty = match self.question {
            4 if self.rng.chance(90) => Bool,
            _ if self.rng.chance(50) => Int,
            _ => self.any_type(),
        };
        let size = 6 + self.rng.below(6 + 2 * usize::from(self.question));
        let e = self.expression(&ty, size);
        if !self.on_topic || self.fault == Fault::Wanted {
            return None;
        }
        let as_planned = match fairness::outcome(&env, &e) {
            // A fault that is never run has its use, but most should be.
            Ok(_) => !faulty || self.rng.chance(40),
            Err(stop) => self.fault == Fault::Placed(stop),
        };
        as_planned.then(|| Call::eval_all(env, (*e).clone()))
    }

    fn free_variables(&mut self) -> Call {
        let size = 4 + self.rng.below(16);
        Call::list_var_libres((*self.untyped(size)).clone())
    }

    fn untyped(&mut self, size: usize) -> Tree {
        let (a, b) = self.split(size);
        Rc::new(match self.rng.below(10) {
            _ if size <= 1 => match self.rng.below(5) {
                0 => Cste(self.integer()),
                // A name that occurs once cannot be lost unnoticed.
                1 => Nom(self.rare_name().into()),
                _ => Nom(self.name().into()),
            },
            0 => Non(self.untyped(size - 1)),
            1 => Fct(self.name().into(), self.untyped(size - 1)),
            2 => Fctrec(self.name().into(), self.name().into(), self.untyped(size - 1)),
            3 => Altern(self.untyped(a / 2), self.untyped(a / 2), self.untyped(b)),
            4 | 5 => Decl(self.name().into(), self.untyped(a), self.untyped(b)),
            _ => {
                let operator = self.rng.pick(&[Plus, Moins, Mult, Div, Inf, Eq, Et, Ou, Appl]);
                operator(self.untyped(a), self.untyped(b))
            }
        })
    }

    fn initial_env(&mut self) -> Env {
        let long = self.rng.chance(if self.question == 1 { 30 } else { 6 });
        let length = if long { 10 + self.rng.below(10) } else { self.rng.below(5) };
        self.env(length)
    }

    /// An environment, whose names are added to the scope.
    fn env(&mut self, length: usize) -> Env {
        let mut env = Env::new();
        for position in 0..length {
            // Padding keeps the oldest bindings of a long environment visible.
            let padding = position >= 4 && self.rng.chance(90);
            let x = if padding { self.rare_name() } else { self.name() };
            let ty = if padding || self.rng.chance(50) { Int } else { self.any_type() };
            env = env.cons((x.into(), self.value(&ty)));
            self.scope.push((x, ty));
        }
        env
    }

    fn value(&mut self, ty: &Type) -> Valeur {
        let (from, to) = match ty {
            Fun(from, to) => (from, to),
            Bool => return Vbool(self.rng.chance(50)),
            _ => return Vint(self.integer()),
        };
        // A closure's environment owes nothing to the one that holds the closure.
        let outer = mem::take(&mut self.scope);
        let length = self.rng.below(3);
        let (ev, function) = (self.env(length), self.function(from, to, 4));
        self.scope = outer;
        fairness::outcome(&ev, &function).expect("a function evaluates to its closure")
    }

    fn expression(&mut self, ty: &Type, size: usize) -> Tree {
        let e = if size < 6 && self.fault_here(10) {
            self.faulty(ty, size)
        } else if size <= 1 {
            self.leaf(ty)
        } else {
            self.compound(ty, size)
        };
        self.on_topic |= fairness::introduced(&e) == self.question;
        e
    }

    fn fault_here(&mut self, percent: usize) -> bool {
        self.fault == Fault::Wanted && self.rng.chance(percent)
    }

    fn faulty(&mut self, ty: &Type, size: usize) -> Tree {
        let stop = match self.rng.below(if self.question < 4 { 2 } else { 4 }) {
            0 => Stop::Unbound,
            1 => Stop::ZeroDivisor,
            _ => Stop::WrongKind,
        };
        self.fault = Fault::Placed(stop);
        match stop {
            Stop::Unbound => name(self.unbound_name()),
            Stop::ZeroDivisor => {
                let n = self.leaf(&Int);
                let zero = if self.rng.chance(50) { constant(0) } else { Rc::new(Moins(n.clone(), n)) };
                Rc::new(Div(self.expression(&Int, size / 2), zero))
            }
            _ => {
                let other = self.other_kind(ty);
                self.expression(&other, size)
            }
        }
    }

    fn leaf(&mut self, ty: &Type) -> Tree {
        if self.rng.chance(70)
            && let Some((x, _)) = self.visible(&|bound| bound == ty)
        {
            return name(x);
        }
        match ty {
            Fun(from, to) => self.function(from, to, 3),
            Bool => self.logic(3),
            _ => constant(self.integer()),
        }
    }

    fn compound(&mut self, ty: &Type, size: usize) -> Tree {
        if self.question >= 6
            && self.rng.chance(40)
            && let Some(call) = self.call_by_name(ty, size)
        {
            return call;
        }
        let (a, b) = self.split(size);
        match (self.rng.below(16), self.question) {
            (0..=2, 3..) | (3..=6, 3) => {
                let (x, bound) = (self.name(), self.any_type());
                let definition = self.expression(&bound, a.min(b));
                declare(x, definition, self.under(x, &bound, ty, a.max(b)))
            }
            (3 | 4, 5..) | (5..=7, 5) if size >= 4 => {
                let condition = self.expression(&Bool, size / 3);
                let (a, b) = self.split(size - size / 3);
                Rc::new(Altern(condition, self.expression(ty, a), self.expression(ty, b)))
            }
            (5 | 6, 6..) if size >= 4 => {
                let from = self.any_type();
                apply(self.expression(&arrow(&from, ty), a.max(b)), self.expression(&from, a.min(b)))
            }
            (7..=9, 6..) if size >= 7 => self.call_later(ty, size),
            (10..=12, 7) if size >= 7 => apply(self.recursion(ty, size - 2), constant(self.rng.int(1..=4))),
            _ => match ty {
                Fun(from, to) => self.function(from, to, size),
                Bool => self.logic(size),
                _ => self.arithmetic(size),
            },
        }
    }

    fn arithmetic(&mut self, size: usize) -> Tree {
        let operator = self.rng.pick::<Operator>(&[Plus, Moins, Mult, Div]);
        self.binary(operator, &Int, size)
    }

    fn logic(&mut self, size: usize) -> Tree {
        let (mut integers, mut booleans) = (Int, Bool);
        // Two operands of the same wrong kind get past a check that only compares kinds.
        if self.fault_here(15) {
            self.fault = Fault::Placed(Stop::WrongKind);
            (integers, booleans) = (self.other_kind(&Int), self.other_kind(&Bool));
        }
        match self.rng.below(if size <= 3 { 2 } else { 7 }) {
            0 => self.binary(Inf, &integers, size),
            1 => self.binary(Eq, &integers, size),
            2 | 3 => Rc::new(Non(self.expression(&booleans, size - 1))),
            4 => self.binary(Eq, &booleans, size),
            5 => self.binary(Et, &booleans, size),
            _ => self.binary(Ou, &booleans, size),
        }
    }

    fn binary(&mut self, operator: Operator, operands: &Type, size: usize) -> Tree {
        let (a, b) = self.split(size);
        let left = self.expression(operands, a);
        let right = if *operands == Bool && self.fault_here(60) {
            // Where a short circuit would miss it.
            self.faulty(operands, b)
        } else if a <= b && self.rng.chance(8) {
            left.clone()
        } else {
            self.expression(operands, b)
        };
        Rc::new(operator(left, right))
    }

    fn function(&mut self, from: &Type, to: &Type, size: usize) -> Tree {
        let x = self.name();
        if self.question < 7 || self.rng.chance(45) {
            return Rc::new(Fct(x.into(), self.under(x, from, to, size - 1)));
        }
        if *from == Int && size >= 5 && self.rng.chance(60) {
            return self.recursion(to, size);
        }
        // One time in four, the parameter hides the function's name.
        let f = self.name();
        self.scope.push((f, Itself));
        let body = self.under(x, from, to, size - 1);
        self.scope.pop();
        Rc::new(Fctrec(f.into(), x.into(), body))
    }

    /// `f a` or `f a b`, if some `f` in scope gives a `ty`.
    fn call_by_name(&mut self, ty: &Type, size: usize) -> Option<Tree> {
        let (f, mut rest) = self.visible(&|bound| gives(bound, ty))?;
        let mut call = name(f);
        while rest != *ty
            && let Fun(from, to) = rest
        {
            call = apply(call, self.expression(&from, size / 2));
            rest = (*to).clone();
        }
        Some(call)
    }

    /// `let f = … in let x = … in f …`: the call's scope is not the definition's.
    fn call_later(&mut self, ty: &Type, size: usize) -> Tree {
        let (f, from) = (self.name(), self.any_type());
        let function = arrow(&from, ty);
        let depth = self.scope.len();
        let x = self.callers_name(&[f]);
        let definition = self.expression(&function, size / 2);
        self.scope.truncate(depth);
        self.scope.push((f, function));
        let value = self.expression(&Int, size / 8);
        let call = apply(name(f), self.under(x, &Int, &from, size / 4));
        self.scope.pop();
        declare(f, definition, declare(x, value, call))
    }

    /// A name for a caller to bind. As a fault, the function is led to believe that it sees it.
    fn callers_name(&mut self, taken: &[Name]) -> Name {
        let x = self.unbound_name();
        if !taken.contains(&x) && self.fault_here(40) {
            self.fault = Fault::Placed(Stop::Unbound);
            self.scope.push((x, Int));
            return x;
        }
        match self.visible(&|bound| *bound == Int) {
            Some((x, _)) if !taken.contains(&x) => x,
            _ => self.name_except(taken),
        }
    }

    /// `rec f n = if n <= 0 then … else … f (n - 1) …`, which gives a `ty`.
    fn recursion(&mut self, ty: &Type, size: usize) -> Tree {
        self.on_topic = true;
        let f = self.name();
        let n = self.name_except(&[f]);
        let depth = self.scope.len();
        let x = self.callers_name(&[f, n]);
        self.scope.extend([(f, Itself), (n, Int)]);
        let base = self.expression(ty, size / 4);
        self.scope.truncate(depth);
        self.scope.extend([(f, Itself), (n, Int)]);
        let call = self.recursive_call(f, n, x);
        let step = match self.rng.below(4) {
            0 => call,
            1 if *ty == Int => Rc::new(Moins(call, self.expression(ty, size / 4))),
            2 if *ty == Int => Rc::new(Plus(self.expression(ty, size / 4), call)),
            _ => {
                let result = self.name();
                declare(result, call, self.under(result, ty, ty, size / 3))
            }
        };
        self.scope.truncate(depth);
        let body = match self.rng.chance(70) {
            true => Altern(Rc::new(Inf(name(n), constant(0))), base, step),
            false => Altern(Rc::new(Inf(constant(1), name(n))), step, base),
        };
        Rc::new(Fctrec(f.into(), n.into(), Rc::new(body)))
    }

    /// `f (n - 1)`, often in disguise. `x` is a third name.
    fn recursive_call(&mut self, f: Name, n: Name, x: Name) -> Tree {
        let less = Rc::new(Moins(name(n), constant(1)));
        match self.rng.below(8) {
            0 => declare(n, less, apply(name(f), name(n))),
            1 => declare(x, name(f), apply(name(x), less)),
            2 => apply(Rc::new(Fct(x.into(), apply(name(x), less))), name(f)),
            3..=5 => declare(x, self.expression(&Int, 1), apply(name(f), less)),
            _ => apply(name(f), less),
        }
    }

    /// An expression of type `ty` that also sees `x`, of type `bound`.
    fn under(&mut self, x: Name, bound: &Type, ty: &Type, size: usize) -> Tree {
        self.scope.push((x, bound.clone()));
        let e = self.expression(ty, size);
        self.scope.pop();
        e
    }

    /// A binding that nothing hides and whose type is `wanted`, more often a recent one.
    fn visible(&mut self, wanted: &dyn Fn(&Type) -> bool) -> Option<(Name, Type)> {
        let mut found = None;
        let mut newer = Vec::new();
        for binding in self.scope.iter().rev() {
            if wanted(&binding.1) && !newer.contains(&binding.0) {
                found = Some(binding);
                if self.rng.chance(if self.scope.len() < 10 { 50 } else { 15 }) {
                    break;
                }
            }
            newer.push(binding.0);
        }
        found.cloned()
    }

    fn any_type(&mut self) -> Type {
        match (self.rng.below(20), self.question) {
            (0..=3, 4..) | (4..=7, 4 | 5) => Bool,
            (4..=7, 6..) => arrow(&Int, &Int),
            (8 | 9, 6..) => arrow(&self.any_type(), &self.any_type()),
            _ => Int,
        }
    }

    fn other_kind(&mut self, ty: &Type) -> Type {
        let other = self.any_type();
        if mem::discriminant(&other) == mem::discriminant(ty) { self.other_kind(ty) } else { other }
    }

    fn integer(&mut self) -> i64 {
        match self.large {
            Some(large) if self.rng.chance(40) => {
                self.rng.pick(&[large, large, -large]) + self.rng.int(-1..=1)
            }
            _ if self.rng.chance(10) => self.rng.int(-300..=300),
            _ if self.rng.chance(25) => self.rng.int(-1..=2),
            _ => self.rng.int(-5..=9),
        }
    }

    fn name(&mut self) -> Name {
        self.rng.pick(&self.names)
    }

    fn name_except(&mut self, taken: &[Name]) -> Name {
        let x = self.name();
        if taken.contains(&x) { self.name_except(taken) } else { x }
    }

    fn rare_name(&mut self) -> Name {
        self.rng.pick(&["b", "c", "d", "e", "h", "i", "j", "m", "p", "q", "r", "s", "u", "v"])
    }

    /// If possible a name of the family, which another part of the program may well bind.
    fn unbound_name(&mut self) -> Name {
        let candidates = [self.name(), self.name(), self.name()];
        candidates.into_iter().find(|x| self.scope.iter().all(|(bound, _)| bound != x)).unwrap_or("w")
    }

    /// The sizes of a node's two parts.
    fn split(&mut self, size: usize) -> (usize, usize) {
        let parts = size.max(3) - 1;
        let left = 1 + self.rng.below(parts - 1);
        (left, parts - left)
    }
}

/// Whether a `function` gives a `ty`, after one argument or more.
fn gives(function: &Type, ty: &Type) -> bool {
    matches!(function, Fun(_, to) if **to == *ty || gives(to, ty))
}

fn constant(n: i64) -> Tree {
    Rc::new(Cste(n))
}

fn name(x: Name) -> Tree {
    Rc::new(Nom(x.into()))
}

fn declare(x: Name, definition: Tree, body: Tree) -> Tree {
    Rc::new(Decl(x.into(), definition, body))
}

fn apply(function: Tree, argument: Tree) -> Tree {
    Rc::new(Appl(function, argument))
}
