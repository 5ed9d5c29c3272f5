//! Random cases. Most variables are bound, so that expressions run far enough to show a mistake.

use std::rc::Rc;

use substitution::Expr::{self, *};
use substitution::Op::*;
use substitution::calls::Call;
use tme_runtime::Rng;

type Name = &'static str;

/// A case draws its names from one family, so that they often hide or resemble each other.
const FAMILIES: [&[Name]; 7] = [
    &["x", "y"],
    &["x", "y", "z"],
    &["x", "x1", "X"],
    &["x", "x'", "_x"],
    &["a", "ab", "ba"],
    &["total1", "total2", "t"],
    &["a", "b", "c", "d", "e", "f", "g", "h"],
];

/// A call for one of the questions `q1` to `q5`. It may be unfair, though it seldom is.
pub fn generate(question: &str, rng: &mut Rng) -> Call {
    let size = if rng.chance(4) { 20 + rng.below(20) } else { 1 + rng.below(8) };
    let names = if question == "q1" { &[] } else { rng.pick(&FAMILIES) };
    let (large, free) = (rng.chance(15), rng.pick(&[0, 0, 25]));
    let first_function = rng.chance(60);
    let mut draft = Draft { rng, names, scope: Vec::new(), large, free };
    match question {
        "q2" if first_function => Call::free_vars(Draft { free: 60, ..draft }.expression(size)),
        "q2" => Call::isclosed(Draft { free: 25, ..draft }.expression(size)),
        "q3" if first_function => {
            // As in the body of a `let x`, where substitution is used.
            let x = draft.name();
            draft.scope.push(x);
            Call::subst(x.into(), draft.integer(), Draft { free: 30, ..draft }.expression(size))
        }
        "q4" => Call::evalstep(draft.expression(size)),
        "q5" => Call::reduce(draft.expression(size)),
        _ => Call::eval(draft.expression(size)),
    }
}

struct Draft<'a> {
    rng: &'a mut Rng,
    /// With none, there is no variable and no `let`.
    names: &'static [Name],
    scope: Vec<Name>,
    /// Whether some integers need more than 32 bits.
    large: bool,
    /// The percentage of leaves that are any name, in scope or not.
    free: usize,
}

impl Draft<'_> {
    /// An expression with `size` operators and `let`s in all.
    fn expression(&mut self, size: usize) -> Expr {
        if size == 0 {
            return self.leaf();
        }
        // An even split alone would seldom make a deep tree.
        let any = self.rng.below(size);
        let left = self.rng.pick(&[0, any, any, size - 1]);
        let (e1, right) = (Rc::new(self.expression(left)), size - 1 - left);
        if self.names.is_empty() || self.rng.chance(55) {
            return Binop(self.rng.pick(&[Add, Mul]), e1, Rc::new(self.expression(right)));
        }
        let x = self.name();
        self.scope.push(x);
        let e2 = Rc::new(self.expression(right));
        self.scope.pop();
        Let(x.into(), e1, e2)
    }

    fn leaf(&mut self) -> Expr {
        if !self.names.is_empty() && self.rng.chance(self.free) {
            Var(self.name().into())
        } else if !self.scope.is_empty() && self.rng.chance(65) {
            Var(self.rng.pick(&self.scope).into())
        } else {
            Int(self.integer())
        }
    }

    fn integer(&mut self) -> i64 {
        if self.large && self.rng.chance(25) {
            // Next to where `i32`, `u32` and `f64` stop being exact.
            (self.rng.pick(&[1, -1]) << self.rng.pick(&[31, 32, 53, 55])) + self.rng.int(-1..=1)
        } else if self.rng.chance(10) {
            self.rng.int(-300..=300)
        } else {
            self.rng.int(-4..=9)
        }
    }

    fn name(&mut self) -> Name {
        self.rng.pick(self.names)
    }
}
