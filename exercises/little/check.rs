//! Judges the programs of questions 5 and 6 by running them.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use little::Bexp::{self, *};
use little::Exp::{self, *};
use little::Instr::{self, *};
use little::calls::Call;
use little::{Little, State};
use tme_runtime::{Data, Term};

const VARIABLES: [&str; 8] = ["v1", "v2", "v3", "v4", "v5", "v6", "v7", "v8"];
/// With small constants and few constructors, a program has no room for a table of answers.
const CONSTANTS: RangeInclusive<i64> = -2..=2;
const MAX_CONSTRUCTORS: usize = 200;
/// In one run, all loops together.
const MAX_TURNS: usize = 20_000;
/// Up to here, a factorial must end within those turns.
const ALWAYS_ENDS: i64 = 6;
const LAST_TRIED: i64 = 18;

/// Why `answer` is not the program that `call` asks for.
#[allow(clippy::extra_unused_type_parameters)] // Every checker is offered the solution.
pub fn check<S: Little>(call: &Call, answer: &Term) -> Result<(), String> {
    let program = Instr::from_term(answer).ok_or("this is not an instruction")?;
    match call {
        Call::swap() => swaps(&program),
        Call::factorial() => computes_factorials(&program, 0),
        Call::factorial_from(first) => computes_factorials(&program, *first),
        _ => Err("only `swap` and `factorial` give programs".to_owned()),
    }
}

fn swaps(program: &Instr) -> Result<(), String> {
    if expressions(program, &VARIABLES[..3])?.iter().any(|e| !matches!(e, Var(_))) {
        return Err("the program has a number, a `+` or a `-`; the exchange must go through v3, \
                    and every arithmetic expression in it must be a variable"
            .to_owned());
    }
    // Such a program only copies and compares, so three values show all that it can do.
    for v3 in [8, 5, -3] {
        for v1 in [5, -3, 8] {
            for v2 in [5, -3, 8] {
                run(program, &[v1, v2, v3], &[(0, v2), (1, v1)], true)?;
            }
        }
    }
    Ok(())
}

fn computes_factorials(program: &Instr, first: i64) -> Result<(), String> {
    for e in expressions(program, &VARIABLES)? {
        match e {
            Num(n) if !CONSTANTS.contains(n) => {
                return Err(format!("the program has the number {n}; only -2, -1, 0, 1 and 2 are allowed"));
            }
            _ => {}
        }
    }
    let mut too_slow = false;
    for n in first..=LAST_TRIED {
        // Past an input that was too slow, the last one still shows a program that stops short.
        if too_slow && n < LAST_TRIED {
            continue;
        }
        for start in [[n, 7, 3, 9, 4, 11, 5, 8], [n, -4, -7, -2, -9, -3, -6, -5]] {
            too_slow |=
                run(program, &start, &[(1, (1..=n).product())], n <= ALWAYS_ENDS)? == Some(Halt::TooSlow);
        }
    }
    Ok(())
}

/// Runs `program` with `start` in `v1`, `v2` and so on. `wanted` gives last values by their rank.
fn run(
    program: &Instr,
    start: &[i64],
    wanted: &[(usize, i64)],
    must_end: bool,
) -> Result<Option<Halt>, String> {
    let state = |values: &[i64]| {
        State::from_iter(VARIABLES.iter().zip(values).map(|(v, n)| (v.to_string(), *n))).to_term()
    };
    let reject = |why: String| Err(format!("from {}, the program {why}", state(start)));
    let mut machine = Machine::default();
    machine.values[..start.len()].copy_from_slice(start);
    match machine.perform(program) {
        Err(Halt::Overflow) => reject("overflows, or has a loop that would".to_owned()),
        Err(Halt::TooSlow) if must_end => {
            reject(format!("is still running after {MAX_TURNS} turns of its loops"))
        }
        Err(halt) => Ok(Some(halt)),
        Ok(()) => match wanted.iter().find(|(rank, n)| machine.values[*rank] != *n) {
            Some((rank, n)) => reject(format!(
                "ends in {}, where {} should be {n}",
                state(&machine.values[..start.len()]),
                VARIABLES[*rank]
            )),
            None => Ok(None),
        },
    }
}

#[derive(PartialEq)]
enum Halt {
    Overflow,
    TooSlow,
}

type Values = [i64; VARIABLES.len()];

/// Runs a program, in long strides wherever a loop keeps adding the same amounts.
#[derive(Default)]
struct Machine {
    values: Values,
    turns: usize,
    /// A hash of the way taken so far: how each test's operands compared, and each stride's length.
    way: u64,
}

impl Machine {
    fn perform(&mut self, i: &Instr) -> Result<(), Halt> {
        match i {
            Assign(v, e) => self.values[rank(v)] = self.sum(e, 1).try_into().map_err(|_| Halt::Overflow)?,
            Sequence(i1, i2) => [i1, i2].into_iter().try_for_each(|i| self.perform(i))?,
            If(b, i1, i2) => {
                let chosen = if self.holds(b) { i1 } else { i2 };
                self.perform(chosen)?;
            }
            While(b, body) => {
                let (outer, mut previous) = (self.way, None);
                let mut ways = 0;
                while let Some(turn) = self.turn(b, body)? {
                    let stride = if previous == Some(turn) { self.stride(b, body, turn)? } else { 0 };
                    (ways, previous) = (mix(mix(ways, turn.0), stride as u64), Some(turn));
                }
                self.way = mix(mix(outer, ways), self.way);
            }
        }
        Ok(())
    }

    /// The way that one turn takes, and what it adds to each variable. `None` when the loop has ended.
    fn turn(&mut self, b: &Bexp, body: &Instr) -> Result<Option<(u64, Values)>, Halt> {
        self.turns += 1;
        if self.turns > MAX_TURNS {
            return Err(Halt::TooSlow);
        }
        let before = self.values;
        self.way = 0;
        if !self.holds(b) {
            return Ok(None);
        }
        self.perform(body)?;
        Ok(Some((self.way, std::array::from_fn(|rank| self.values[rank].wrapping_sub(before[rank])))))
    }

    /// Skips all the turns that are like `turn`, and gives their number. Along one way every value is
    /// linear in the number of turns, so if a later turn is like it, so are those in between.
    fn stride(&mut self, b: &Bexp, body: &Instr, turn: (u64, Values)) -> Result<i64, Halt> {
        let (start, mut skipped, mut step, mut growing) = (self.values, 0, 1_i64, true);
        let after = |turns: i64| {
            let value = |rank: usize| turn.1[rank].checked_mul(turns)?.checked_add(start[rank]);
            (0..start.len()).map(value).collect::<Option<Vec<_>>>()?.try_into().ok()
        };
        while step > 0 && turn.1 != Values::default() {
            let is_alike = match after(skipped + step - 1) {
                Some(values) => {
                    self.values = values;
                    self.turn(b, body) == Ok(Some(turn))
                }
                None => false,
            };
            skipped += if is_alike { step } else { 0 };
            growing &= is_alike && step < 1 << 61;
            step = if growing { step * 2 } else { step / 2 };
        }
        self.values = after(skipped).ok_or(Halt::Overflow)?;
        Ok(skipped)
    }

    fn holds(&mut self, b: &Bexp) -> bool {
        let (e1, e2, wanted) = match b {
            True | False => return *b == True,
            Greater(e1, e2) => (e1, e2, Ordering::Greater),
            Equal(e1, e2) => (e1, e2, Ordering::Equal),
        };
        let order = (self.sum(e1, 1) + self.sum(e2, -1)).cmp(&0);
        self.way = mix(self.way, (order as i64 + 2) as u64);
        order == wanted
    }

    /// `sign` times the value of `e`.
    fn sum(&self, e: &Exp, sign: i128) -> i128 {
        match e {
            Var(v) => sign * i128::from(self.values[rank(v)]),
            Num(n) => sign * i128::from(*n),
            Plus(e1, e2) => self.sum(e1, sign) + self.sum(e2, sign),
            Minus(e1, e2) => self.sum(e1, sign) + self.sum(e2, -sign),
        }
    }
}

/// The program has only `VARIABLES`.
fn rank(v: &str) -> usize {
    usize::from(v.as_bytes()[1] - b'1')
}

fn mix(hash: u64, part: u64) -> u64 {
    (hash.rotate_left(23) ^ part).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(1)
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
