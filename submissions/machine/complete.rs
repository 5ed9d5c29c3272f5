//! Every question, on vectors, with code that is appended to and constants that are folded.

use machine::*;

pub struct Solution;

fn free(e: &Expr) -> Vec<&String> {
    match e {
        Expr::EInt(_) => vec![],
        Expr::EVar(x) => vec![x],
        Expr::EBinop(_, a, b) => [free(a), free(b)].concat(),
        Expr::ELet(x, a, b) => free(a).into_iter().chain(free(b).into_iter().filter(|y| *y != x)).collect(),
    }
}

fn compute(op: Op, a: i64, b: i64) -> Option<i64> {
    match op {
        Op::Add => Some(a + b),
        Op::Sub => Some(a - b),
        Op::Mul => Some(a * b),
        Op::Div => a.checked_div(b),
    }
}

/// The head of the list goes last, where a vector pushes and pops.
fn to_vec<T: Clone>(list: &List<T>) -> Vec<T> {
    let mut items: Vec<T> = list.iter().cloned().collect();
    items.reverse();
    items
}

fn emit(scope: &mut Vec<String>, e: &Expr, code: &mut Vec<Instr>) {
    match e {
        Expr::EInt(n) => code.push(Instr::Remember(*n)),
        Expr::EVar(x) => code.push(Instr::GetVar(scope.iter().rev().take_while(|y| *y != x).count())),
        Expr::EBinop(op, a, b) => {
            let start = code.len();
            emit(scope, a, code);
            emit(scope, b, code);
            if let [Instr::Remember(a), Instr::Remember(b)] = code[start..]
                && let Some(n) = compute(*op, a, b)
            {
                code.truncate(start);
                code.push(Instr::Remember(n));
            } else {
                code.push(Instr::BinOp(*op));
            }
        }
        Expr::ELet(x, a, b) => {
            emit(scope, a, code);
            code.push(Instr::Define);
            scope.push(x.clone());
            emit(scope, b, code);
            scope.pop();
            code.push(Instr::Undefine);
        }
    }
}

impl Machine for Solution {
    fn wf(env: &Env, e: &Expr) -> bool {
        let names = to_vec(env);
        free(e).into_iter().all(|x| names.contains(x))
    }

    fn evalinstr(vm: &Vm, instr: Instr) -> Result<Vm, Stop> {
        Self::run(vm, &[instr])
    }

    fn run(vm: &Vm, program: &[Instr]) -> Result<Vm, Stop> {
        let (mut vars, mut vals) = (to_vec(&vm.varstack), to_vec(&vm.valstack));
        for instr in program {
            match *instr {
                Instr::Remember(n) => vals.push(n),
                Instr::BinOp(op) => {
                    let (b, a) = vals.pop().zip(vals.pop()).ok_or(Stop::Blocked)?;
                    vals.push(compute(op, a, b).ok_or(Stop::DivisionByZero)?);
                }
                Instr::GetVar(i) => vals.push(*vars.iter().nth_back(i).ok_or(Stop::Blocked)?),
                Instr::Define => vars.push(vals.pop().ok_or(Stop::Blocked)?),
                Instr::Undefine => _ = vars.pop().ok_or(Stop::Blocked)?,
            }
        }
        Ok(Vm { varstack: vars.into_iter().rev().collect(), valstack: vals.into_iter().rev().collect() })
    }

    fn compile(env: &Env, e: &Expr) -> Vec<Instr> {
        let mut code = Vec::new();
        emit(&mut to_vec(env), e, &mut code);
        code
    }

    fn never_blocks(program: &[Instr]) -> bool {
        // On ones, and with products for operators, nothing but a block can stop the machine.
        let harmless = program.iter().map(|instr| match instr {
            Instr::Remember(_) => Instr::Remember(1),
            Instr::BinOp(_) => Instr::BinOp(Op::Mul),
            other => *other,
        });
        Self::run(&Vm::default(), &harmless.collect::<Vec<_>>()).is_ok()
    }
}
