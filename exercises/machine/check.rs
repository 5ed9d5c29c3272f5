//! Judges compiled code by running it, under several values of the variables.

use machine::calls::Call;
use machine::{Env, Expr, Instr, List, Machine, Op, Stack, Stop, Vm};
use tme_runtime::{Data, Term};

/// Accepts the answer to a call of `compile`, or says which values gave what.
pub fn check<S: Machine>(call: &Call, answer: &Term) -> Result<(), String> {
    let Call::compile(env, e) = call else { unreachable!("only `compile` is checked") };
    let code = Vec::<Instr>::from_term(answer).expect("the grader checks the type of an answer");
    for values in trials(env).iter().filter(|values| is_far_from_overflow(env, values, e)) {
        let start = Vm { varstack: values.clone(), valstack: List::new() };
        if let Some(fault) = fault(&start, execute::<S>(&start, &code), value(env, values, e)) {
            let bindings: Vec<_> = env.iter().zip(values).map(|(x, n)| format!("{x} = {n}")).collect();
            return Err(match bindings.is_empty() {
                true => format!("from empty stacks, the code {fault}"),
                false => format!("with {}, the code {fault}", bindings.join(", ")),
            });
        }
    }
    Ok(())
}

/// The variable stacks to start from. The first is the easiest to follow by hand.
pub fn trials(env: &Env) -> Vec<Stack> {
    let positions = 0..env.iter().count() as i64;
    let stack = |value_at: &dyn Fn(i64) -> i64| positions.clone().map(value_at).collect();
    let mut trials = vec![
        stack(&|i| 2 + 3 * i),
        stack(&|i| 1009 - 311 * i),
        stack(&|i| 101 + 37 * i * i),
        stack(&|i| -7 - 5 * i),
        stack(&|i| if i % 2 == 0 { -23 - i } else { 3 + i }),
        stack(&|i| if i % 2 == 0 { 3 + i } else { -47 - i }),
        stack(&|_| -1),
        stack(&|_| 1),
        stack(&|_| 0),
    ];
    trials.extend(positions.clone().map(|zero| stack(&|i| if i == zero { 0 } else { 11 + i })));
    trials.dedup();
    trials
}

/// Whether `e` stays within 62 bits, in whatever order a compiler does its operations.
pub fn is_far_from_overflow(env: &Env, values: &Stack, e: &Expr) -> bool {
    magnitude(env, values, e) < 1 << 61
}

/// A bound on every value met on the way to that of `e`. It counts on no zero and no cancelling.
fn magnitude(env: &Env, values: &Stack, e: &Expr) -> i64 {
    let part = |e| magnitude(env, values, e);
    match e {
        Expr::EInt(n) => n.saturating_abs().max(1),
        Expr::EVar(x) => lookup(env, values, x).saturating_abs().max(1),
        Expr::EBinop(Op::Add | Op::Sub, e1, e2) => part(e1).saturating_add(part(e2)),
        Expr::EBinop(Op::Mul | Op::Div, e1, e2) => part(e1).saturating_mul(part(e2)),
        Expr::ELet(x, e1, e2) => {
            let bound = part(e1);
            bound.max(magnitude(&env.cons(x.clone()), &values.cons(bound), e2))
        }
    }
}

/// The value of `e`, which is far from overflow, unless a divisor is zero.
pub fn value(env: &Env, values: &Stack, e: &Expr) -> Option<i64> {
    match e {
        Expr::EInt(n) => Some(*n),
        Expr::EVar(x) => Some(lookup(env, values, x)),
        Expr::EBinop(op, e1, e2) => arithmetic(*op, value(env, values, e1)?, value(env, values, e2)?),
        Expr::ELet(x, e1, e2) => value(&env.cons(x.clone()), &values.cons(value(env, values, e1)?), e2),
    }
}

fn lookup(env: &Env, values: &Stack, x: &str) -> i64 {
    *env.iter().zip(values).find(|(name, _)| *name == x).expect("a case is well bound").1
}

fn arithmetic(op: Op, n1: i64, n2: i64) -> Option<i64> {
    match op {
        Op::Add => n1.checked_add(n2),
        Op::Sub => n1.checked_sub(n2),
        Op::Mul => n1.checked_mul(n2),
        Op::Div => n1.checked_div(n2),
    }
}

/// The last state, or the instruction that stopped the machine and why.
type Ending = Result<Vm, (Instr, Stop)>;

fn execute<S: Machine>(start: &Vm, code: &[Instr]) -> Ending {
    code.iter().try_fold(start.clone(), |vm, &instr| {
        // In a handout `S` is the student's machine, which is free to panic on overflow.
        let mut top = vm.valstack.iter();
        if let (Instr::BinOp(op), Some(&n2), Some(&n1)) = (instr, top.next(), top.next())
            && n2 != 0
            && arithmetic(op, n1, n2).is_none()
        {
            return Err((instr, Stop::Overflow));
        }
        S::evalinstr(&vm, instr).map_err(|stop| (instr, stop))
    })
}

/// What the code did wrong, as the end of a sentence.
fn fault(start: &Vm, ending: Ending, expected: Option<i64>) -> Option<String> {
    let did = match ending {
        Err((_, Stop::DivisionByZero)) if expected.is_none() => return None,
        Err((_, Stop::DivisionByZero)) => "divides by zero".to_owned(),
        Err((_, Stop::Overflow)) => "overflows".to_owned(),
        Err((instr, Stop::Blocked)) => format!("blocks at `{}`", instr.to_term()),
        Ok(end) if expected.is_none_or(|n| end.valstack != List::new().cons(n)) => {
            format!("leaves {} on the result stack", end.valstack.to_term())
        }
        Ok(end) if end.varstack != start.varstack => {
            let (left, found) = (end.varstack.to_term(), start.varstack.to_term());
            return Some(format!("leaves the variable stack as {left}; it should be {found} again"));
        }
        Ok(_) => return None,
    };
    Some(match expected {
        Some(n) => format!("{did}; it should leave [{n}]"),
        None => format!("{did}; it should stop on a zero divisor"),
    })
}
