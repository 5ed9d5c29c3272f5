//! Random cases. Programs are built from their type down, so that they run far enough to show a mistake.

use std::rc::Rc;

use pcf::calls::Call;
use pcf::{DEnv, Env, List, Nameless, Names, Op, Pcf};
use pcf::{DExtended::*, DValue, DValue::*, Extended::*, Value, Value::*};
use pcf::{Named, Named::*};
use tme_runtime::Rng;

use crate::solution::Solution;
use Type::*;

/// A case draws its names from one family, so that they often hide or resemble each other.
const FAMILIES: [[&str; 4]; 4] =
    [["x", "y", "z", "f"], ["f", "g", "n", "k"], ["x", "X", "x1", "x10"], ["a", "ab", "ba", "a'"]];
const OPS: [Op; 4] = [Op::Add, Op::Sub, Op::Mul, Op::Div];

/// A call for one of the questions `q1` to `q3`. It may be unfair, though it seldom is.
pub fn generate(question: &str, rng: &mut Rng) -> Call {
    let mut draft = Draft { family: rng.pick(&FAMILIES), faults: usize::from(rng.chance(25)), rng };
    let size = 3 + draft.rng.below(14);
    if question == "q2" {
        let names: Names = (0..draft.rng.below(5)).map(|_| draft.name()).collect();
        let t = draft.untyped(&names, size);
        return Call::translate(names, t);
    }
    let (scope, e) = draft.environment();
    let wanted = draft.any_type();
    let t = draft.term(&scope, &wanted, size);
    match question {
        "q1" => Call::eval(e, Rc::unwrap_or_clone(t)),
        _ => Call::eval_nameless(erase_env(&e), erase_term(&e, &t)),
    }
}

/// `t` without names. A variable that `e` lacks gets an index past the end of `e`.
pub fn erase_term(e: &Env, t: &Named) -> Nameless {
    erase(e.iter().map(|(x, _)| x), t)
}

/// `e` without names.
pub fn erase_env(e: &Env) -> DEnv {
    let erased = e.iter().map(|(_, bound)| match bound {
        Val(v) => DVal(erase_value(v)),
        Thunk(x, t, saved) => DThunk(erase_body(x, t, saved), erase_env(saved)),
    });
    erased.collect()
}

/// `v` without names.
pub fn erase_value(v: &Value) -> DValue {
    match v {
        Nat(n) => DNat(*n),
        Closure(x, t, saved) => DClosure(erase_body(x, t, saved), erase_env(saved)),
    }
}

fn erase_body(x: &String, t: &Named, saved: &Env) -> Rc<Nameless> {
    Rc::new(erase([x].into_iter().chain(saved.iter().map(|(y, _)| y)), t))
}

fn erase<'a>(bound: impl Iterator<Item = &'a String>, t: &Named) -> Nameless {
    let names = bound.cloned().chain(FAMILIES.as_flattened().iter().map(|&x| x.to_owned()));
    Solution::translate(&names.collect(), t).expect("every variable is from a family")
}

#[derive(Clone, PartialEq)]
enum Type {
    Number,
    Arrow(Rc<Type>, Rc<Type>),
    /// The variable of a `fix` inside its own body, where a use at random might not end.
    Itself,
}

fn arrow(from: &Type, to: &Type) -> Type {
    Arrow(Rc::new(from.clone()), Rc::new(to.clone()))
}

type Scope = List<(String, Type)>;

/// One case in the making. Every `size` is a rough number of nodes.
struct Draft<'a> {
    rng: &'a mut Rng,
    family: [&'static str; 4],
    /// How many more parts may be chosen without regard to scope or type.
    faults: usize,
}

impl Draft<'_> {
    fn name(&mut self) -> String {
        self.rng.pick(&self.family).to_owned()
    }

    fn number(&mut self) -> u64 {
        let bound = if self.rng.chance(4) { 1 << 40 } else { self.rng.pick(&[3, 7, 7, 30]) };
        self.rng.below(bound) as u64
    }

    fn any_type(&mut self) -> Type {
        let unary = arrow(&Number, &Number);
        match self.rng.below(12) {
            0 => arrow(&unary, &Number),
            1 => arrow(&Number, &unary),
            2 | 3 => unary,
            _ => Number,
        }
    }

    fn faulty(&mut self) -> bool {
        let faulty = self.faults > 0 && self.rng.chance(20);
        self.faults -= usize::from(faulty);
        faulty
    }

    fn environment(&mut self) -> (Scope, Env) {
        let (mut scope, mut e) = (Scope::new(), Env::new());
        for _ in 0..self.rng.below(4) {
            let (x, y) = (self.name(), self.name());
            let (kind, bound) = match self.rng.below(6) {
                0 => {
                    let body = self.term(&scope.cons((y.clone(), Number)), &Number, 3);
                    (arrow(&Number, &Number), Val(Closure(y, body, e.clone())))
                }
                1 => {
                    let kind = self.any_type();
                    let body = self.term(&scope.cons((y.clone(), Itself)), &kind, 3);
                    (kind, Thunk(y, body, e.clone()))
                }
                _ => (Number, Val(Nat(self.number()))),
            };
            (scope, e) = (scope.cons((x.clone(), kind)), e.cons((x, bound)));
        }
        (scope, e)
    }

    fn term(&mut self, scope: &Scope, wanted: &Type, size: usize) -> Rc<Named> {
        if size <= 1 {
            return self.leaf(scope, wanted);
        }
        let (x, half) = (self.name(), size / 2);
        let with = |kind: &Type| scope.cons((x.clone(), kind.clone()));
        Rc::new(match (self.rng.below(12), wanted) {
            (0 | 1, _) => {
                let kind = self.any_type();
                Let(x.clone(), self.term(scope, &kind, half), self.term(&with(&kind), wanted, half))
            }
            (2..=4, _) => {
                let kind = self.any_type();
                App(self.term(scope, &arrow(&kind, wanted), half), self.term(scope, &kind, half))
            }
            (5, _) => {
                let test = self.term(scope, &Number, size / 3);
                Ifz(test, self.term(scope, wanted, size / 3), self.term(scope, wanted, size / 3))
            }
            (6, _) => Fix(x.clone(), self.term(&with(&Itself), wanted, size - 1)),
            (7 | 8, Arrow(from, to)) if **from == Number => self.recursive(scope, to, size),
            (_, Arrow(from, to)) => Fun(x.clone(), self.term(&with(from), to, size - 1)),
            _ => Bin(self.rng.pick(&OPS), self.term(scope, &Number, half), self.term(scope, &Number, half)),
        })
    }

    fn leaf(&mut self, scope: &Scope, wanted: &Type) -> Rc<Named> {
        let x = self.name();
        if self.faulty() {
            let variable = Var(x.clone());
            return Rc::new(self.rng.pick(&[variable.clone(), Num(0), Fun(x, Rc::new(variable))]));
        }
        let fits = |x: &&str| scope.iter().find(|(y, _)| y == x).is_some_and(|(_, kind)| kind == wanted);
        let visible: Vec<_> = self.family.into_iter().filter(fits).collect();
        Rc::new(match wanted {
            _ if !visible.is_empty() && self.rng.chance(75) => Var(self.rng.pick(&visible).to_owned()),
            Arrow(from, to) => Fun(x.clone(), self.leaf(&scope.cons((x, (**from).clone())), to)),
            _ => Num(self.number()),
        })
    }

    /// `fix f fun n -> ifz n then base else let r = f (n - 1) in step`, which ends.
    fn recursive(&mut self, scope: &Scope, result: &Type, size: usize) -> Named {
        let first = self.rng.below(4);
        let [f, n] = [first, first + 1 + self.rng.below(3)].map(|i| self.family[i % 4].to_owned());
        let (r, scope) = (self.name(), scope.cons((f.clone(), Itself)).cons((n.clone(), Number)));
        let variable = |x: &String| Rc::new(Var(x.clone()));
        let call = App(variable(&f), Rc::new(Bin(Op::Sub, variable(&n), Rc::new(Num(1)))));
        let base = self.term(&scope, result, size / 3);
        let step = self.term(&scope.cons((r.clone(), result.clone())), result, size / 2 + 1);
        let body = Ifz(variable(&n), base, Rc::new(Let(r, Rc::new(call), step)));
        Fix(f, Rc::new(Fun(n, Rc::new(body))))
    }

    /// A term to translate, which need not run.
    fn untyped(&mut self, names: &Names, size: usize) -> Named {
        let x = self.name();
        if size <= 1 {
            let bound = names.iter().any(|name| *name == x);
            return if bound || self.faulty() { Var(x) } else { Num(self.number()) };
        }
        let (inner, op, choice) = (names.cons(x.clone()), self.rng.pick(&OPS), self.rng.below(6));
        let mut part = |names: &Names, size| Rc::new(self.untyped(names, size));
        match choice {
            0 => Fun(x, part(&inner, size - 1)),
            1 => Fix(x, part(&inner, size - 1)),
            2 => Let(x, part(names, size / 2), part(&inner, size / 2)),
            3 => App(part(names, size / 2), part(names, size / 2)),
            4 => Bin(op, part(names, size / 2), part(names, size / 2)),
            _ => Ifz(part(names, size / 3), part(names, size / 3), part(names, size / 3)),
        }
    }
}
