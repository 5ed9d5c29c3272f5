//! Keeps out the calls whose answer the statement leaves open, and those of another question.

use machine::Expr::*;
use machine::calls::Call;
use machine::{Env, Expr, Instr, Machine, Stop, Vm};

use crate::check;
use crate::solution::Solution;

/// The most nodes in an expression, and the most instructions in a program.
const MAX_SIZE: usize = 200;

/// Whether `call` may be a case of `question`.
pub fn fair(question: &str, call: &Call) -> bool {
    match (question, call) {
        ("q1", Call::wf(_, e)) => size(e) <= MAX_SIZE,
        ("q2", Call::evalinstr(vm, instr)) => stays_small(vm, &[*instr]),
        ("q3", Call::run(vm, program)) => stays_small(vm, program),
        ("q4", Call::compile(env, e)) => !has_let(e) && can_be_checked(env, e),
        ("q5", Call::compile(env, e)) => can_be_checked(env, e),
        ("q6", Call::never_blocks(program)) => {
            // Counting and running disagree when a zero divisor hides a later block.
            let blocks = Solution::run(&Vm::default(), program) == Err(Stop::Blocked);
            stays_small(&Vm::default(), program) && Solution::never_blocks(program) != blocks
        }
        _ => false,
    }
}

/// Whether the program is short, and every state that it reaches fits in 62 bits.
fn stays_small(vm: &Vm, program: &[Instr]) -> bool {
    let small = |vm: Vm| {
        let fits = vm.varstack.iter().chain(&vm.valstack).all(|n| n.unsigned_abs() < 1 << 61);
        if fits { Ok(vm) } else { Err(Stop::Overflow) }
    };
    let step = |vm: Vm, instr: &Instr| Solution::evalinstr(&vm, *instr).and_then(small);
    let end = small(vm.clone()).and_then(|start| program.iter().try_fold(start, step));
    program.len() <= MAX_SIZE && end != Err(Stop::Overflow)
}

/// The checker leaves out the trials that come near overflow. A case must keep them all.
fn can_be_checked(env: &Env, e: &Expr) -> bool {
    size(e) <= MAX_SIZE
        && Solution::wf(env, e)
        && check::trials(env).iter().all(|values| check::is_far_from_overflow(env, values, e))
}

fn size(e: &Expr) -> usize {
    match e {
        EInt(_) | EVar(_) => 1,
        EBinop(_, e1, e2) | ELet(_, e1, e2) => 1 + size(e1) + size(e2),
    }
}

fn has_let(e: &Expr) -> bool {
    match e {
        EInt(_) | EVar(_) => false,
        EBinop(_, e1, e2) => has_let(e1) || has_let(e2),
        ELet(..) => true,
    }
}
