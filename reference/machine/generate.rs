//! Random calls. Each is built to succeed, and some are then given one fault.

use std::rc::Rc;

use machine::Expr::*;
use machine::Instr::*;
use machine::calls::Call;
use machine::{Env, Expr, Instr, Machine, Op, Stack, Stop, Vm};
use tme_runtime::Rng;

use crate::solution::Solution;

/// Few and alike, so that names are often rebound and easily confused.
const NAMES: &[&str] = &["x", "x1", "X", "y", "xy", "z", "n"];
const OPS: &[Op] = &[Op::Add, Op::Sub, Op::Mul, Op::Div];

/// A call for `question`. Fairness has the last word on it.
pub fn generate(question: &str, rng: &mut Rng) -> Call {
    let size = if rng.chance(4) { 20 + rng.below(60) } else { 2 + rng.below(10) };
    let env: Env = (0..height(rng)).map(|_| name(rng)).collect();
    let vm = Vm { varstack: stack(rng), valstack: stack(rng) };
    match question {
        "q1" => {
            let stray = rng.chance(60).then(|| rng.below(size));
            Call::wf(env.clone(), Expressions { rng, lets: 40, stray }.draw(&env, size))
        }
        "q2" => Call::evalinstr(vm.clone(), instruction(rng, &vm)),
        "q3" => Call::run(vm.clone(), program(rng, vm, size, 25)),
        "q4" => Call::compile(env.clone(), Expressions { rng, lets: 0, stray: None }.draw(&env, size)),
        "q5" => Call::compile(env.clone(), Expressions { rng, lets: 50, stray: None }.draw(&env, size)),
        _ => Call::never_blocks(program(rng, Vm::default(), size + 3, 50)),
    }
}

struct Expressions<'a> {
    rng: &'a mut Rng,
    /// The share of `let` among inner nodes, in percent.
    lets: usize,
    /// How many leaves come before one that is unbound, if there is to be one.
    stray: Option<usize>,
}

impl Expressions<'_> {
    fn draw(&mut self, env: &Env, leaves: usize) -> Expr {
        if leaves == 1 {
            return self.leaf(env);
        }
        let on_the_left = 1 + self.rng.below(leaves - 1);
        let e1 = Rc::new(self.draw(env, on_the_left));
        if self.rng.chance(self.lets) {
            let x = name(self.rng);
            let e2 = self.draw(&env.cons(x.clone()), leaves - on_the_left);
            return ELet(x, e1, Rc::new(e2));
        }
        // A long expression with many products would not stay far from overflow.
        let op = self.rng.pick(if leaves > 6 { &OPS[..2] } else { OPS });
        EBinop(op, e1, Rc::new(self.draw(env, leaves - on_the_left)))
    }

    fn leaf(&mut self, env: &Env) -> Expr {
        let strays = self.stray == Some(0);
        self.stray = self.stray.and_then(|before| before.checked_sub(1));
        let wanted = |x: &&str| env.iter().any(|bound| bound == x) != strays;
        let names: Vec<_> = NAMES.iter().copied().filter(wanted).collect();
        match !names.is_empty() && (strays || self.rng.chance(65)) {
            true => EVar(self.rng.pick(&names).to_owned()),
            false => EInt(integer(self.rng)),
        }
    }
}

/// A program for `vm`. `faulty` times in a hundred, one of its instructions is meant to stop it.
fn program(rng: &mut Rng, mut vm: Vm, length: usize, faulty: usize) -> Vec<Instr> {
    let fault = rng.chance(faulty).then(|| rng.below(length));
    let mut program = Vec::new();
    for index in 0..length {
        let candidates: Vec<_> = (0..12).map(|_| instruction(rng, &vm)).collect();
        let suits = |instr: &Instr| match Solution::evalinstr(&vm, *instr) {
            Ok(_) => fault != Some(index),
            Err(stop) => fault == Some(index) && stop != Stop::Overflow,
        };
        let instr = candidates.into_iter().find(suits).unwrap_or(Remember(1));
        vm = Solution::evalinstr(&vm, instr).unwrap_or(vm);
        program.push(instr);
    }
    program
}

/// Any instruction. An index is at most one too large.
fn instruction(rng: &mut Rng, vm: &Vm) -> Instr {
    match rng.below(12) {
        0 | 1 => Remember(integer(rng)),
        2..=6 => BinOp(rng.pick(OPS)),
        7 | 8 => GetVar(rng.below(vm.varstack.iter().count() + 1)),
        9 | 10 => Define,
        _ => Undefine,
    }
}

fn stack(rng: &mut Rng) -> Stack {
    (0..height(rng)).map(|_| integer(rng)).collect()
}

fn height(rng: &mut Rng) -> usize {
    if rng.chance(8) { rng.below(20) } else { rng.below(5) }
}

fn name(rng: &mut Rng) -> String {
    rng.pick(NAMES).to_owned()
}

fn integer(rng: &mut Rng) -> i64 {
    match rng.below(30) {
        0 => rng.int(-10_000_000_000..=10_000_000_000),
        1..=5 => rng.int(-300..=300),
        6..=11 => rng.int(-1..=2),
        _ => rng.int(-9..=12),
    }
}
