//! The model answer of the `machine` sheet.

use machine::Expr::*;
use machine::Instr::*;
use machine::Stop::*;
use machine::{Env, Expr, Instr, Machine, Op, Stack, Stop, Vm};

pub struct Solution;

impl Machine for Solution {
    fn wf(env: &Env, e: &Expr) -> bool {
        match e {
            // W-int
            EInt(_) => true,
            // W-var
            EVar(x) => env.iter().any(|name| name == x),
            // W-op
            EBinop(_, e1, e2) => Self::wf(env, e1) && Self::wf(env, e2),
            // W-let
            ELet(x, e1, e2) => Self::wf(env, e1) && Self::wf(&env.cons(x.clone()), e2),
        }
    }

    fn evalinstr(vm: &Vm, instr: Instr) -> Result<Vm, Stop> {
        let Vm { varstack, valstack } = vm.clone();
        match instr {
            Remember(n) => Ok(Vm { varstack, valstack: valstack.cons(n) }),
            BinOp(op) => {
                // The right operand was computed last, so it is on top.
                let (n2, rest) = pop(&valstack)?;
                let (n1, rest) = pop(&rest)?;
                Ok(Vm { varstack, valstack: rest.cons(apply(op, n1, n2)?) })
            }
            GetVar(i) => {
                let n = *varstack.iter().nth(i).ok_or(Blocked)?;
                Ok(Vm { varstack, valstack: valstack.cons(n) })
            }
            Define => {
                let (n, rest) = pop(&valstack)?;
                Ok(Vm { varstack: varstack.cons(n), valstack: rest })
            }
            Undefine => {
                let (_, rest) = pop(&varstack)?;
                Ok(Vm { varstack: rest, valstack })
            }
        }
    }

    fn run(vm: &Vm, program: &[Instr]) -> Result<Vm, Stop> {
        let mut vm = vm.clone();
        for &instr in program {
            vm = Self::evalinstr(&vm, instr)?;
        }
        Ok(vm)
    }

    fn compile(env: &Env, e: &Expr) -> Vec<Instr> {
        match e {
            // C-int
            EInt(n) => vec![Remember(*n)],
            // C-var
            EVar(x) => vec![GetVar(pos(env, x))],
            // C-op
            EBinop(op, e1, e2) => {
                let (left, right) = (Self::compile(env, e1), Self::compile(env, e2));
                [left, right, vec![BinOp(*op)]].concat()
            }
            // C-let
            ELet(x, e1, e2) => {
                let definition = Self::compile(env, e1);
                let body = Self::compile(&env.cons(x.clone()), e2);
                [definition, vec![Define], body, vec![Undefine]].concat()
            }
        }
    }

    fn never_blocks(program: &[Instr]) -> bool {
        // Blocking depends on the heights of the two stacks, and not on what they hold.
        let (mut vars, mut vals) = (0, 0);
        for &instr in program {
            (vars, vals) = match instr {
                Remember(_) => (vars, vals + 1),
                BinOp(_) if vals >= 2 => (vars, vals - 1),
                GetVar(i) if i < vars => (vars, vals + 1),
                Define if vals >= 1 => (vars + 1, vals - 1),
                Undefine if vars >= 1 => (vars - 1, vals),
                _ => return false,
            };
        }
        true
    }
}

/// The top of `stack`, and what is under it.
fn pop(stack: &Stack) -> Result<(i64, Stack), Stop> {
    let (top, rest) = stack.uncons().ok_or(Blocked)?;
    Ok((*top, rest.clone()))
}

fn apply(op: Op, n1: i64, n2: i64) -> Result<i64, Stop> {
    match op {
        Op::Add => n1.checked_add(n2).ok_or(Overflow),
        Op::Sub => n1.checked_sub(n2).ok_or(Overflow),
        Op::Mul => n1.checked_mul(n2).ok_or(Overflow),
        Op::Div if n2 == 0 => Err(DivisionByZero),
        Op::Div => n1.checked_div(n2).ok_or(Overflow),
    }
}

/// How far under the top of the variable stack the value of `x` lies.
fn pos(env: &Env, x: &str) -> usize {
    env.iter().position(|name| name == x).expect("only well-bound expressions are compiled")
}
