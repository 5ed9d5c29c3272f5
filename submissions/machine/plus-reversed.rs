//! Compiles the right operand of `+` first, which is just as right.

use machine::Expr::*;
use machine::Instr::*;
use machine::*;

pub struct Solution;

impl Machine for Solution {
    fn wf(env: &Env, e: &Expr) -> bool {
        match e {
            EInt(_) => true,
            EVar(x) => env.iter().any(|y| x == y),
            EBinop(_, a, b) => Self::wf(env, a) && Self::wf(env, b),
            ELet(x, a, b) => Self::wf(env, a) && Self::wf(&env.cons(x.clone()), b),
        }
    }

    fn evalinstr(vm: &Vm, instr: Instr) -> Result<Vm, Stop> {
        let mut vars: Vec<i64> = vm.varstack.iter().copied().collect();
        let mut vals: Vec<i64> = vm.valstack.iter().copied().collect();
        match instr {
            Remember(n) => vals.insert(0, n),
            BinOp(op) if vals.len() >= 2 => {
                let right = vals.remove(0);
                match op {
                    Op::Add => vals[0] += right,
                    Op::Sub => vals[0] -= right,
                    Op::Mul => vals[0] *= right,
                    Op::Div if right == 0 => return Err(Stop::DivisionByZero),
                    Op::Div => vals[0] /= right,
                }
            }
            GetVar(i) if i < vars.len() => vals.insert(0, vars[i]),
            Define if !vals.is_empty() => vars.insert(0, vals.remove(0)),
            Undefine if !vars.is_empty() => _ = vars.remove(0),
            _ => return Err(Stop::Blocked),
        }
        Ok(Vm { varstack: vars.into_iter().collect(), valstack: vals.into_iter().collect() })
    }

    fn run(vm: &Vm, program: &[Instr]) -> Result<Vm, Stop> {
        match program {
            [] => Ok(vm.clone()),
            [first, rest @ ..] => Self::run(&Self::evalinstr(vm, *first)?, rest),
        }
    }

    fn compile(env: &Env, e: &Expr) -> Vec<Instr> {
        let code = |e| Self::compile(env, e);
        match e {
            EInt(n) => vec![Remember(*n)],
            EVar(x) => vec![GetVar(env.iter().position(|y| x == y).unwrap())],
            EBinop(Op::Add, a, b) => [code(b), code(a), vec![BinOp(Op::Add)]].concat(),
            EBinop(op, a, b) => [code(a), code(b), vec![BinOp(*op)]].concat(),
            ELet(x, a, b) => {
                let body = Self::compile(&env.cons(x.clone()), b);
                [code(a), vec![Define], body, vec![Undefine]].concat()
            }
        }
    }

    fn never_blocks(program: &[Instr]) -> bool {
        Self::run(&Vm::default(), program) != Err(Stop::Blocked)
    }
}
