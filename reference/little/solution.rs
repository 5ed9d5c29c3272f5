//! The model answer of the `little` sheet.

use std::rc::Rc;

use little::Bexp::*;
use little::Exp::*;
use little::Instr::*;
use little::Judgement::*;
use little::Rule::*;
use little::Stuck::*;
use little::{Bexp, Derivation, Exp, Instr, Little, State, Stuck};

pub struct Solution;

impl Little for Solution {
    fn eval(s: &State, e: &Exp) -> Result<i64, Stuck> {
        match e {
            Var(v) => match s.uncons() {
                // R1
                Some(((first, n), _)) if first == v => Ok(*n),
                // R2
                Some((_, rest)) => Self::eval(rest, e),
                None => Err(Unbound(v.clone())),
            },
            // R3
            Num(n) => Ok(*n),
            // R4
            Plus(e1, e2) => Self::eval(s, e1)?.checked_add(Self::eval(s, e2)?).ok_or(Overflow),
            // R15
            Minus(e1, e2) => Self::eval(s, e1)?.checked_sub(Self::eval(s, e2)?).ok_or(Overflow),
        }
    }

    fn eval_bool(s: &State, b: &Bexp) -> Result<bool, Stuck> {
        match b {
            // R5 and R6
            Greater(e1, e2) => Ok(Self::eval(s, e1)? > Self::eval(s, e2)?),
            // R13
            True => Ok(true),
            // R14
            False => Ok(false),
            // R16 and R17
            Equal(e1, e2) => Ok(Self::eval(s, e1)? == Self::eval(s, e2)?),
        }
    }

    fn update(s: &State, v: &str, n: i64) -> Result<State, Stuck> {
        match s.uncons() {
            // R7
            Some(((first, _), rest)) if first == v => Ok(rest.cons((v.to_owned(), n))),
            // R8
            Some((pair, rest)) => Ok(Self::update(rest, v, n)?.cons(pair.clone())),
            None => Err(Unbound(v.to_owned())),
        }
    }

    fn exec(s: &State, i: &Instr) -> Result<State, Stuck> {
        match i {
            // R9
            Assign(v, e) => Self::update(s, v, Self::eval(s, e)?),
            // R10
            Sequence(i1, i2) => Self::exec(&Self::exec(s, i1)?, i2),
            // R11
            While(b, body) if Self::eval_bool(s, b)? => Self::exec(&Self::exec(s, body)?, i),
            // R12
            While(..) => Ok(s.clone()),
            // R18
            If(b, i1, _) if Self::eval_bool(s, b)? => Self::exec(s, i1),
            // R19
            If(_, _, i2) => Self::exec(s, i2),
        }
    }

    fn swap() -> Instr {
        block([assign("v3", var("v1")), assign("v1", var("v2")), assign("v2", var("v3"))])
    }

    fn factorial() -> Instr {
        // v2 is the factorial of v3. To multiply it by v3 + 1, add it to itself v3 times.
        let multiply = block([
            assign("v4", var("v2")),
            assign("v5", Num(0)),
            while_greater("v3", "v5", block([add("v2", var("v4")), add("v5", Num(1))])),
        ]);
        block([
            assign("v2", Num(1)),
            assign("v3", Num(0)),
            while_greater("v1", "v3", block([multiply, add("v3", Num(1))])),
        ])
    }

    fn derive_eval(s: &State, e: &Exp) -> Result<Derivation, Stuck> {
        let conclusion = Eval(s.clone(), e.clone(), Self::eval(s, e)?);
        let (rule, premises) = match e {
            Var(v) => match skipping(s, v) {
                None => (R1, vec![]),
                Some(rest) => (R2, vec![Self::derive_eval(rest, e)?]),
            },
            Num(_) => (R3, vec![]),
            Plus(e1, e2) => (R4, operands(s, e1, e2)?),
            Minus(e1, e2) => (R15, operands(s, e1, e2)?),
        };
        Ok(Derivation { rule, conclusion, premises })
    }

    fn derive_bool(s: &State, b: &Bexp) -> Result<Derivation, Stuck> {
        let holds = Self::eval_bool(s, b)?;
        let (rule, premises) = match b {
            Greater(e1, e2) => (if holds { R5 } else { R6 }, operands(s, e1, e2)?),
            True => (R13, vec![]),
            False => (R14, vec![]),
            Equal(e1, e2) => (if holds { R16 } else { R17 }, operands(s, e1, e2)?),
        };
        Ok(Derivation { rule, conclusion: EvalBool(s.clone(), b.clone(), holds), premises })
    }

    fn derive_update(s: &State, v: &str, n: i64) -> Result<Derivation, Stuck> {
        let conclusion = Update(s.clone(), v.to_owned(), n, Self::update(s, v, n)?);
        let (rule, premises) = match skipping(s, v) {
            None => (R7, vec![]),
            Some(rest) => (R8, vec![Self::derive_update(rest, v, n)?]),
        };
        Ok(Derivation { rule, conclusion, premises })
    }

    fn derive_exec(s: &State, i: &Instr) -> Result<Derivation, Stuck> {
        let conclusion = Exec(s.clone(), i.clone(), Self::exec(s, i)?);
        let (rule, premises) = match i {
            Assign(v, e) => {
                let n = Self::eval(s, e)?;
                (R9, vec![Self::derive_eval(s, e)?, Self::derive_update(s, v, n)?])
            }
            Sequence(i1, i2) => {
                let s1 = Self::exec(s, i1)?;
                (R10, vec![Self::derive_exec(s, i1)?, Self::derive_exec(&s1, i2)?])
            }
            While(b, body) if Self::eval_bool(s, b)? => {
                let s1 = Self::exec(s, body)?;
                (R11, vec![Self::derive_bool(s, b)?, Self::derive_exec(s, body)?, Self::derive_exec(&s1, i)?])
            }
            While(b, _) => (R12, vec![Self::derive_bool(s, b)?]),
            If(b, i1, _) if Self::eval_bool(s, b)? => {
                (R18, vec![Self::derive_bool(s, b)?, Self::derive_exec(s, i1)?])
            }
            If(b, _, i2) => (R19, vec![Self::derive_bool(s, b)?, Self::derive_exec(s, i2)?]),
        };
        Ok(Derivation { rule, conclusion, premises })
    }

    fn size_eval(s: &State, e: &Exp) -> Result<usize, Stuck> {
        match e {
            Var(v) => steps_to(s, v),
            Num(_) => Ok(1),
            Plus(e1, e2) | Minus(e1, e2) => Ok(1 + Self::size_eval(s, e1)? + Self::size_eval(s, e2)?),
        }
    }

    fn size_exec(s: &State, i: &Instr) -> Result<(usize, State), Stuck> {
        match i {
            Assign(v, e) => Ok((1 + Self::size_eval(s, e)? + steps_to(s, v)?, Self::exec(s, i)?)),
            Sequence(i1, i2) => {
                let (first, s1) = Self::size_exec(s, i1)?;
                let (second, s2) = Self::size_exec(&s1, i2)?;
                Ok((1 + first + second, s2))
            }
            While(b, body) if Self::eval_bool(s, b)? => {
                let (turn, s1) = Self::size_exec(s, body)?;
                let (rest, s2) = Self::size_exec(&s1, i)?;
                Ok((1 + size_bool(s, b)? + turn + rest, s2))
            }
            While(b, _) => Ok((1 + size_bool(s, b)?, s.clone())),
            If(b, i1, i2) => {
                let (branch, s1) = Self::size_exec(s, if Self::eval_bool(s, b)? { i1 } else { i2 })?;
                Ok((1 + size_bool(s, b)? + branch, s1))
            }
        }
    }
}

/// The rest of `s`, when its first pair is that of another variable than `v`.
fn skipping<'a>(s: &'a State, v: &str) -> Option<&'a State> {
    s.uncons().filter(|((first, _), _)| first != v).map(|(_, rest)| rest)
}

fn operands(s: &State, e1: &Exp, e2: &Exp) -> Result<Vec<Derivation>, Stuck> {
    Ok(vec![Solution::derive_eval(s, e1)?, Solution::derive_eval(s, e2)?])
}

/// How many rules it takes to read `v`, or to update it.
fn steps_to(s: &State, v: &str) -> Result<usize, Stuck> {
    let passed = s.iter().position(|(name, _)| name == v).ok_or_else(|| Unbound(v.to_owned()))?;
    Ok(passed + 1)
}

fn size_bool(s: &State, b: &Bexp) -> Result<usize, Stuck> {
    match b {
        True | False => Ok(1),
        Greater(e1, e2) | Equal(e1, e2) => Ok(1 + Solution::size_eval(s, e1)? + Solution::size_eval(s, e2)?),
    }
}

fn var(v: &str) -> Exp {
    Var(v.to_owned())
}

fn assign(v: &str, e: Exp) -> Instr {
    Assign(v.to_owned(), Rc::new(e))
}

/// `v := v + e`
fn add(v: &str, e: Exp) -> Instr {
    assign(v, Plus(Rc::new(var(v)), Rc::new(e)))
}

fn while_greater(left: &str, right: &str, body: Instr) -> Instr {
    While(Greater(Rc::new(var(left)), Rc::new(var(right))), Rc::new(body))
}

fn block<const N: usize>(instructions: [Instr; N]) -> Instr {
    let sequence = |rest, first| Sequence(Rc::new(first), Rc::new(rest));
    instructions.into_iter().rev().reduce(sequence).expect("no block is empty")
}
