//! Judges the programs of questions 5 and 6 by running them with the `exec` of `S`.

use std::ops::RangeInclusive;
use std::rc::Rc;

use little::Bexp::{self, *};
use little::Exp::{self, *};
use little::Instr::{self, *};
use little::calls::Call;
use little::{Little, State, Stuck};
use tme_runtime::{Data, Term};

const VARIABLES: [&str; 8] = ["v1", "v2", "v3", "v4", "v5", "v6", "v7", "v8"];
/// With small constants and few constructors, a program has no room for a table of answers.
const CONSTANTS: RangeInclusive<i64> = -2..=2;
const MAX_CONSTRUCTORS: usize = 200;
/// In one run, all loops together.
const MAX_TURNS: i64 = 20_000;
/// A factorial that takes more turns than this might pass `MAX_TURNS` on the next input.
const SLOW: i64 = 1000;
const ALWAYS_TRIED: i64 = 6;
const LAST_TRIED: i64 = 18;

/// Two variables that no answer may mention. The first counts turns, and no state has the second.
const TURNS: &str = "turns";
const TOO_LONG: &str = "too_long";

/// Why `answer` is not the program that `call` asks for.
pub fn check<S: Little>(call: &Call, answer: &Term) -> Result<(), String> {
    let program = Instr::from_term(answer).ok_or("this is not an instruction")?;
    match call {
        Call::swap() => swaps::<S>(&program),
        Call::factorial() => computes_factorials::<S>(&program),
        _ => Err("only `swap` and `factorial` give programs".to_owned()),
    }
}

fn swaps<S: Little>(program: &Instr) -> Result<(), String> {
    if expressions(program, &VARIABLES[..3])?.iter().any(|e| !matches!(e, Var(_))) {
        return Err("the program has a number, a `+` or a `-`; the exchange must go through v3, \
                    and every arithmetic expression in it must be a variable"
            .to_owned());
    }
    // Such a program only copies and compares, so three values show all that it can do.
    for v3 in [8, 5, -3] {
        for v1 in [5, -3, 8] {
            for v2 in [5, -3, 8] {
                run::<S>(program, &[v1, v2, v3], &[("v1", v2), ("v2", v1)])?;
            }
        }
    }
    Ok(())
}

fn computes_factorials<S: Little>(program: &Instr) -> Result<(), String> {
    for e in expressions(program, &VARIABLES)? {
        match e {
            Num(n) if !CONSTANTS.contains(n) => {
                return Err(format!("the program has the number {n}; only -2, -1, 0, 1 and 2 are allowed"));
            }
            _ => {}
        }
    }
    for n in 0..=LAST_TRIED {
        let wanted = [("v2", (1..=n).product())];
        let first = run::<S>(program, &[n, 7, 3, 9, 4, 11, 5, 8], &wanted)?;
        let second = run::<S>(program, &[n, -4, -7, -2, -9, -3, -6, -5], &wanted)?;
        if n >= ALWAYS_TRIED && first.min(second) > SLOW {
            break;
        }
    }
    Ok(())
}

/// Runs `program` with `values` in `v1`, `v2` and so on, and gives the turns that it took to end as `wanted`.
fn run<S: Little>(program: &Instr, values: &[i64], wanted: &[(&str, i64)]) -> Result<i64, String> {
    let start: State = VARIABLES.iter().zip(values).map(|(v, n)| (v.to_string(), *n)).collect();
    let reject = |why: String| Err(format!("from {}, the program {why}", start.to_term()));
    let end = match S::exec(&start.cons((TURNS.to_owned(), 0)), &counting_turns(program)) {
        Ok(end) => end,
        Err(Stuck::Overflow) => return reject("overflows".to_owned()),
        Err(Stuck::Unbound(v)) if v == TOO_LONG => {
            return reject(format!("is still running after {MAX_TURNS} turns of its loops"));
        }
        Err(Stuck::Unbound(v)) => return reject(format!("is stuck on {v}")),
    };
    let value = |v: &str| end.iter().find(|pair| pair.0 == v).map(|pair| pair.1);
    match wanted.iter().find(|(v, n)| value(v) != Some(*n)) {
        None => Ok(value(TURNS).unwrap_or(0)),
        Some((v, n)) => {
            let shown: State = end.iter().filter(|pair| pair.0 != TURNS).cloned().collect();
            reject(format!("ends in {}, where {v} should be {n}", shown.to_term()))
        }
    }
}

/// `i`, with loops that count their turns and get stuck past `MAX_TURNS`: it ends on any machine alike.
fn counting_turns(i: &Instr) -> Rc<Instr> {
    Rc::new(match i {
        Assign(..) => i.clone(),
        Sequence(i1, i2) => Sequence(counting_turns(i1), counting_turns(i2)),
        If(b, i1, i2) => If(b.clone(), counting_turns(i1), counting_turns(i2)),
        While(b, body) => {
            let turns = Rc::new(Var(TURNS.to_owned()));
            let count = Assign(TURNS.to_owned(), Plus(turns.clone(), Num(1).into()).into());
            let get_stuck = Assign(TOO_LONG.to_owned(), Num(0).into());
            let guard = While(Greater(turns, Num(MAX_TURNS).into()), get_stuck.into());
            While(
                b.clone(),
                Sequence(Sequence(count.into(), guard.into()).into(), counting_turns(body)).into(),
            )
        }
    })
}

/// All the arithmetic expressions in `program`, provided that it is small and mentions only `allowed`.
fn expressions<'a>(program: &'a Instr, allowed: &[&str]) -> Result<Vec<&'a Exp>, String> {
    let mut parts = Parts::default();
    parts.instruction(program);
    let size = parts.constructors;
    if size > MAX_CONSTRUCTORS {
        return Err(format!("the program has {size} constructors; at most {MAX_CONSTRUCTORS} are allowed"));
    }
    match parts.variables.iter().find(|v| !allowed.contains(v)) {
        Some(v) => Err(format!("the program mentions {v:?}; the only variables are {}", allowed.join(", "))),
        None => Ok(parts.expressions),
    }
}

/// What a program is made of.
#[derive(Default)]
struct Parts<'a> {
    constructors: usize,
    variables: Vec<&'a str>,
    expressions: Vec<&'a Exp>,
}

impl<'a> Parts<'a> {
    fn instruction(&mut self, i: &'a Instr) {
        self.constructors += 1;
        match i {
            Assign(v, e) => {
                self.variables.push(v);
                self.expression(e);
            }
            Sequence(i1, i2) => {
                self.instruction(i1);
                self.instruction(i2);
            }
            While(b, body) => {
                self.test(b);
                self.instruction(body);
            }
            If(b, i1, i2) => {
                self.test(b);
                self.instruction(i1);
                self.instruction(i2);
            }
        }
    }

    fn test(&mut self, b: &'a Bexp) {
        self.constructors += 1;
        if let Greater(e1, e2) | Equal(e1, e2) = b {
            self.expression(e1);
            self.expression(e2);
        }
    }

    fn expression(&mut self, e: &'a Exp) {
        self.constructors += 1;
        self.expressions.push(e);
        match e {
            Var(v) => self.variables.push(v),
            Num(_) => {}
            Plus(e1, e2) | Minus(e1, e2) => {
                self.expression(e1);
                self.expression(e2);
            }
        }
    }
}
