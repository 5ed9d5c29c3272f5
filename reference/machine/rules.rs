//! Derivations, one step at a time, so that a wrong answer can be traced to a rule.

use machine::Expr::*;
use machine::Instr::*;
use machine::calls::Call;
use machine::{Env, Expr, Instr, Machine, Op, Vm};

use crate::solution::Solution;

/// A rule's name in `sheet.toml`, and its premises.
type Step = (&'static str, Vec<Call>);

/// The rule that concludes `call`. When no rule applies, this is the one that was attempted.
pub fn rule(call: &Call) -> Option<Step> {
    Some(match call {
        Call::wf(env, e) => by_shape(["W-int", "W-var", "W-op", "W-let"], Call::wf, env, e),
        Call::evalinstr(vm, instr) => (instruction(vm, *instr), Vec::new()),
        Call::run(vm, program) => ("run", first_then_rest(vm, program)),
        Call::compile(env, e) => by_shape(["C-int", "C-var", "C-op", "C-let"], Call::compile, env, e),
        // Only a prefix starts on empty stacks too, so blame finds the shortest one that is misjudged.
        Call::never_blocks(program) => {
            let prefix = program.split_last().map(|(_, prefix)| Call::never_blocks(prefix.to_vec()));
            ("never-blocks", Vec::from_iter(prefix))
        }
    })
}

/// `wf` and `compile` visit the same parts of an expression, in the same environments.
fn by_shape(names: [&'static str; 4], call: fn(Env, Expr) -> Call, env: &Env, e: &Expr) -> Step {
    let [int, var, binop, binding] = names;
    let part = |env: &Env, e: &Expr| call(env.clone(), e.clone());
    match e {
        EInt(_) => (int, Vec::new()),
        EVar(_) => (var, Vec::new()),
        EBinop(_, e1, e2) => (binop, vec![part(env, e1), part(env, e2)]),
        ELet(x, e1, e2) => (binding, vec![part(env, e1), part(&env.cons(x.clone()), e2)]),
    }
}

fn instruction(vm: &Vm, instr: Instr) -> &'static str {
    match instr {
        Remember(_) => "remember",
        BinOp(_) if vm.valstack.iter().count() < 2 => "operands",
        BinOp(Op::Add) => "add",
        BinOp(Op::Sub) => "sub",
        BinOp(Op::Mul) => "mul",
        BinOp(Op::Div) => "div",
        GetVar(_) => "getvar",
        Define => "define",
        Undefine => "undefine",
    }
}

fn first_then_rest(vm: &Vm, program: &[Instr]) -> Vec<Call> {
    let Some((&first, rest)) = program.split_first() else { return Vec::new() };
    let mut premises = vec![Call::evalinstr(vm.clone(), first)];
    if let Ok(next) = Solution::evalinstr(vm, first) {
        premises.push(Call::run(next, rest.to_vec()));
    }
    premises
}
