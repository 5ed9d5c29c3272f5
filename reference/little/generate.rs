//! Random cases. Loops are built around a counter, so that most of them turn a few times and end.

use std::rc::Rc;

use little::Bexp::{self, *};
use little::Exp::{self, *};
use little::Instr::{self, *};
use little::State;
use little::calls::Call;
use tme_runtime::Rng;

use crate::fairness;

type Name = &'static str;

/// A case draws its variables from one family, so that they resemble each other.
const FAMILIES: [[Name; 4]; 5] = [
    ["x", "y", "z", "t"],
    ["v1", "v2", "v3", "v10"],
    ["x", "X", "x1", "xx"],
    ["a", "ab", "aB", "ba"],
    ["x", "x'", "_x", "total"],
];
/// One for each level of nested loops. Nothing else assigns them.
const COUNTERS: [Name; 2] = ["i", "j"];

/// A call for any question but `q5` and `q6`, which have one call each. It may be unfair, though it seldom is.
pub fn generate(question: &str, rng: &mut Rng) -> Call {
    let question = fairness::number(question).expect("a question is named like q1");
    let kind = rng.below(12);
    let mut draft = Draft::new(rng, question >= 4);
    match (question, kind) {
        (1, 0..=6) | (4, 0 | 1) => Call::eval(draft.state(&[]), draft.expression(3)),
        (1, _) | (4, 2 | 3) => Call::eval_bool(draft.state(&[]), draft.test()),
        (2, _) => Call::update(draft.state(&[]), draft.variable(), draft.integer()),
        (3 | 4, _) => draft.program(Call::exec, 3, 80),
        (7, 0..=3) => Call::derive_eval(draft.state(&[]), draft.expression(2)),
        (7, 4..=8) => Call::derive_bool(draft.state(&[]), draft.test()),
        (7, _) => Call::derive_update(draft.state(&[]), draft.variable(), draft.integer()),
        (8, _) => draft.program(Call::derive_exec, 2, 12),
        (_, 0..=2) => Call::size_eval(draft.state(&[]), draft.expression(3)),
        _ => draft.program(Call::size_exec, 3, 80),
    }
}

struct Draft<'a> {
    rng: &'a mut Rng,
    /// Whether the constructs of question 4 may appear.
    extended: bool,
    bound: Vec<Name>,
    /// A variable that the state lacks, and that the case may use all the same.
    missing: Option<Name>,
    /// Large numbers lie close to this one, so that rounding confuses them.
    large: Option<i64>,
}

impl Draft<'_> {
    fn new(rng: &mut Rng, extended: bool) -> Draft<'_> {
        let mut bound = rng.pick(&FAMILIES).to_vec();
        let missing = rng.chance(15).then(|| bound.remove(rng.below(4)));
        let large = rng.chance(15).then(|| 1 << rng.pick(&[31, 32, 53, 56]));
        Draft { rng, extended, bound, missing, large }
    }

    /// The variables and `counters` in any order, sometimes with repeats or among many others.
    fn state(&mut self, counters: &[Name]) -> State {
        let mut names = self.bound.clone();
        while self.rng.chance(25) {
            names.push(self.rng.pick(&self.bound));
        }
        if counters.is_empty() && self.rng.chance(8) {
            names.extend(["b", "c", "d", "e", "f", "g", "h", "k", "m", "p"]);
        }
        let mut pairs: Vec<_> = names.into_iter().map(|v| (v.to_owned(), self.integer())).collect();
        pairs.extend(counters.iter().map(|v| (v.to_string(), self.rng.int(-1..=1))));
        (0..pairs.len()).map(|_| pairs.swap_remove(self.rng.below(pairs.len()))).collect()
    }

    fn program(&mut self, call: fn(State, Instr) -> Call, depth: usize, steps: usize) -> Call {
        loop {
            let (s, i) = (self.state(&COUNTERS), self.instruction(depth, &COUNTERS));
            if fairness::ends_within(steps, &s, &i) {
                return call(s, i);
            }
        }
    }

    /// `counters` are those that no enclosing loop uses.
    fn instruction(&mut self, depth: usize, counters: &[Name]) -> Instr {
        let kind = if depth == 0 { 0 } else { self.rng.below(10) };
        let part = |draft: &mut Self, counters| Rc::new(draft.instruction(depth - 1, counters));
        match (kind, counters) {
            (0 | 1, _) => Assign(self.variable(), self.expression(1).into()),
            (2 | 3, _) if self.extended => If(self.test(), part(self, counters), part(self, counters)),
            (4..=6, [counter, others @ ..]) => {
                let body = part(self, others);
                self.counted_loop(counter, body)
            }
            (7, _) if self.rng.chance(50) => While(self.test(), part(self, counters)),
            _ => Sequence(part(self, counters), part(self, counters)),
        }
    }

    fn counted_loop(&mut self, counter: Name, body: Rc<Instr>) -> Instr {
        let (read, limit, step) = (Rc::new(Var(counter.into())), self.rng.int(0..=4), self.rng.int(1..=2));
        let (test, next) = match self.rng.below(4) {
            0 if self.extended => (Greater(read.clone(), Num(-limit).into()), Minus(read, Num(step).into())),
            1 if self.extended => (Equal(read.clone(), Num(0).into()), Plus(read, Num(step).into())),
            2 => (Greater(read.clone(), Num(-limit).into()), Plus(Num(-step).into(), read)),
            _ => (Greater(Num(limit).into(), read.clone()), Plus(read, Num(step).into())),
        };
        let advance = Rc::new(Assign(counter.into(), next.into()));
        let turn = if self.rng.chance(70) { Sequence(body, advance) } else { Sequence(advance, body) };
        While(test, turn.into())
    }

    fn test(&mut self) -> Bexp {
        let left = Rc::new(self.expression(1));
        // Operands drawn apart would seldom be equal, or differ by one.
        let right = match self.rng.chance(30) {
            true => Plus(Num(self.rng.int(-1..=1)).into(), left.clone()),
            false => self.expression(1),
        };
        match self.rng.below(10) {
            0 if self.extended => True,
            1 if self.extended => False,
            2..=5 if self.extended => Equal(left, right.into()),
            _ => Greater(left, right.into()),
        }
    }

    fn expression(&mut self, depth: usize) -> Exp {
        if depth > 0 && self.rng.chance(65) {
            let operator = if self.extended && self.rng.chance(50) { Minus } else { Plus };
            operator(self.expression(depth - 1).into(), self.expression(depth - 1).into())
        } else if self.rng.chance(65) {
            Var(self.variable())
        } else {
            Num(self.integer())
        }
    }

    fn variable(&mut self) -> String {
        match self.missing {
            Some(v) if self.rng.chance(35) => v.to_owned(),
            _ => self.rng.pick(&self.bound).to_owned(),
        }
    }

    fn integer(&mut self) -> i64 {
        match self.large {
            Some(large) if self.rng.chance(50) => {
                self.rng.pick(&[large, large, -large]) + self.rng.int(-1..=1)
            }
            _ if self.rng.chance(10) => self.rng.int(-300..=300),
            _ => self.rng.int(-5..=9),
        }
    }
}
