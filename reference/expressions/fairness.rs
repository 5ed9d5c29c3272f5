//! Which calls may be cases: those that every right solution answers alike, well within the limits.

use std::rc::Rc;

use expressions::ArbreEval::{self, *};
use expressions::Valeur::{self, *};
use expressions::calls::Call;
use expressions::{Env, Evaluateur};

use crate::solution::Solution;
use Stop::*;

const MAX_STEPS: usize = 5000;
const MAX_DEPTH: usize = 400;
/// In nodes. Closures share their environments, so a short run can give a huge answer.
const MAX_ANSWER: usize = 1000;

/// Whether `call` may be a case of `question`.
pub fn fair(question: &str, call: &Call) -> bool {
    let Some(question) = number(question) else { return false };
    let budget = |nodes| Budget { question, nodes };
    match (question, call) {
        // Look-up comes back whenever a question brings a new kind of value.
        (1 | 4 | 6 | 7, Call::valeur_de(_, env)) => budget(MAX_STEPS).env(env, 0),
        (2..=7, Call::eval_all(env, e)) => {
            let mut call = budget(MAX_STEPS);
            let allowed = call.env(env, 0) && call.tree(e, 0);
            allowed
                && match outcome(env, e) {
                    Ok(answer) => budget(MAX_ANSWER).value(&answer, 0),
                    Err(stop) => stop != Unfair,
                }
        }
        (8, Call::list_var_libres(e)) => budget(MAX_ANSWER).tree(e, 0),
        (9, Call::analyser(text)) => fair_text(text),
        _ => false,
    }
}

/// 3 for `"q3"`.
pub fn number(question: &str) -> Option<u8> {
    question.strip_prefix('q')?.parse().ok()
}

/// The question that introduces the construct at the root of `e`.
pub fn introduced(e: &ArbreEval) -> u8 {
    match e {
        Cste(_) | Nom(_) | Plus(..) | Moins(..) | Mult(..) | Div(..) => 2,
        Decl(..) => 3,
        Inf(..) | Eq(..) | Non(_) | Et(..) | Ou(..) => 4,
        Altern(..) => 5,
        Fct(..) | Appl(..) => 6,
        Fctrec(..) => 7,
    }
}

fn fits_62_bits(n: i64) -> bool {
    n >> 61 == 0 || n >> 61 == -1
}

fn fair_text(text: &str) -> bool {
    // A level of a tree takes at least two characters.
    if text.len() > 2 * MAX_DEPTH {
        return false;
    }
    // This also rules out `1x`, which one lexer rejects and another reads as `1 x`.
    let numbers_fit = text
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '\'')
        .filter(|word| word.starts_with(|c: char| c.is_ascii_digit()))
        .all(|word| word.parse().is_ok_and(fits_62_bits));
    // A `-` that stands apart must be a subtraction, and then `+` parses in its place.
    let with_plus =
        text.replace(|c: char| c.is_ascii_whitespace(), " ").replace("- ", "+ ").replace("-(", "+(");
    numbers_fit && Solution::analyser(text).is_ok() == Solution::analyser(&with_plus).is_ok()
}

/// Checks that data is small, and uses nothing from a later question.
struct Budget {
    question: u8,
    nodes: usize,
}

impl Budget {
    fn spend(&mut self, introduced: u8, depth: usize) -> bool {
        self.nodes = self.nodes.saturating_sub(1);
        self.nodes > 0 && depth < MAX_DEPTH && introduced <= self.question
    }

    fn env(&mut self, env: &Env, depth: usize) -> bool {
        env.iter().all(|(_, v)| self.value(v, depth + 2))
    }

    fn value(&mut self, v: &Valeur, depth: usize) -> bool {
        let below = depth + 1;
        match v {
            Vint(n) => self.spend(1, depth) && fits_62_bits(*n),
            Vbool(_) => self.spend(4, depth),
            Vf(_, body, ev) => self.spend(6, depth) && self.tree(body, below) && self.env(ev, below),
            Vfrec(_, _, body, ev) => self.spend(7, depth) && self.tree(body, below) && self.env(ev, below),
        }
    }

    fn tree(&mut self, e: &ArbreEval, depth: usize) -> bool {
        if !self.spend(introduced(e), depth) {
            return false;
        }
        let mut part = |e: &ArbreEval| self.tree(e, depth + 1);
        match e {
            Cste(n) => fits_62_bits(*n),
            Nom(_) => true,
            Non(e1) | Fct(_, e1) | Fctrec(_, _, e1) => part(e1),
            Plus(e1, e2) | Moins(e1, e2) | Mult(e1, e2) | Div(e1, e2) => part(e1) && part(e2),
            Inf(e1, e2) | Eq(e1, e2) | Et(e1, e2) | Ou(e1, e2) => part(e1) && part(e2),
            Decl(_, e1, e2) | Appl(e1, e2) => part(e1) && part(e2),
            Altern(e1, e2, e3) => part(e1) && part(e2) && part(e3),
        }
    }
}

/// Why an expression has no value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stop {
    Unbound,
    ZeroDivisor,
    WrongKind,
    /// Right solutions could disagree, or a limit is passed.
    Unfair,
}

type Outcome<T = Valeur> = Result<T, Stop>;

/// What every right solution makes of `e`. Unlike a solution, this always ends.
pub fn outcome(env: &Env, e: &ArbreEval) -> Outcome {
    Run { steps: 0, depth: 0 }.eval(env, e)
}

struct Run {
    steps: usize,
    depth: usize,
}

impl Run {
    fn eval(&mut self, env: &Env, e: &ArbreEval) -> Outcome {
        if self.steps == MAX_STEPS || self.depth == MAX_DEPTH {
            return Err(Unfair);
        }
        self.steps += 1;
        self.depth += 1;
        let outcome = self.step(env, e);
        self.depth -= 1;
        outcome
    }

    fn step(&mut self, env: &Env, e: &ArbreEval) -> Outcome {
        match e {
            Cste(n) => Ok(Vint(*n)),
            Nom(x) => Solution::valeur_de(x, env).or(Err(Unbound)),
            Plus(e1, e2) => self.integers(env, e1, e2, |n1, n2| exact(n1.checked_add(n2))),
            Moins(e1, e2) => self.integers(env, e1, e2, |n1, n2| exact(n1.checked_sub(n2))),
            Mult(e1, e2) => self.integers(env, e1, e2, |n1, n2| exact(n1.checked_mul(n2))),
            Div(e1, e2) => both(integer(self.eval(env, e1)), divisor(self.eval(env, e2)))
                .and_then(|(n1, n2)| exact(n1.checked_div(n2))),
            Decl(x, e1, e2) => self.eval(env, e1).and_then(|v| self.eval(&env.cons((x.clone(), v)), e2)),
            Inf(e1, e2) => self.integers(env, e1, e2, |n1, n2| Ok(Vbool(n1 <= n2))),
            Eq(e1, e2) => match both(comparable(self.eval(env, e1)), comparable(self.eval(env, e2)))? {
                (Vint(n1), Vint(n2)) => Ok(Vbool(n1 == n2)),
                (Vbool(b1), Vbool(b2)) => Ok(Vbool(b1 == b2)),
                _ => Err(WrongKind),
            },
            Non(e1) => Ok(Vbool(!boolean(self.eval(env, e1))?)),
            Et(e1, e2) => self.booleans(env, e1, e2, |b1, b2| b1 && b2),
            Ou(e1, e2) => self.booleans(env, e1, e2, |b1, b2| b1 || b2),
            Altern(e1, e2, e3) => {
                boolean(self.eval(env, e1)).and_then(|b| self.eval(env, if b { e2 } else { e3 }))
            }
            Fct(x, body) => Ok(Vf(x.clone(), body.clone(), env.clone())),
            Fctrec(f, x, body) => Ok(Vfrec(f.clone(), x.clone(), body.clone(), env.clone())),
            Appl(e1, e2) => {
                let ((x, body, ev), v) = both(function(self.eval(env, e1)), self.eval(env, e2))?;
                self.eval(&ev.cons((x, v)), &body)
            }
        }
    }

    fn integers(
        &mut self,
        env: &Env,
        e1: &ArbreEval,
        e2: &ArbreEval,
        op: fn(i64, i64) -> Outcome,
    ) -> Outcome {
        let (n1, n2) = both(integer(self.eval(env, e1)), integer(self.eval(env, e2)))?;
        op(n1, n2)
    }

    fn booleans(&mut self, env: &Env, e1: &ArbreEval, e2: &ArbreEval, op: fn(bool, bool) -> bool) -> Outcome {
        let (b1, b2) = both(boolean(self.eval(env, e1)), boolean(self.eval(env, e2)))?;
        Ok(Vbool(op(b1, b2)))
    }
}

/// Two operands, each evaluated and checked on its own. A solution may meet either fault first.
fn both<A, B>(left: Outcome<A>, right: Outcome<B>) -> Outcome<(A, B)> {
    match (left, right) {
        (Ok(left), Ok(right)) => Ok((left, right)),
        (Err(left), Err(right)) if left != right => Err(Unfair),
        (Err(stop), _) | (_, Err(stop)) => Err(stop),
    }
}

fn exact(result: Option<i64>) -> Outcome {
    match result {
        Some(n) if fits_62_bits(n) => Ok(Vint(n)),
        _ => Err(Unfair),
    }
}

fn integer(operand: Outcome) -> Outcome<i64> {
    if let Vint(n) = operand? { Ok(n) } else { Err(WrongKind) }
}

fn divisor(operand: Outcome) -> Outcome<i64> {
    match integer(operand)? {
        0 => Err(ZeroDivisor),
        n => Ok(n),
    }
}

fn boolean(operand: Outcome) -> Outcome<bool> {
    if let Vbool(b) = operand? { Ok(b) } else { Err(WrongKind) }
}

fn comparable(operand: Outcome) -> Outcome {
    if let v @ (Vint(_) | Vbool(_)) = operand? { Ok(v) } else { Err(WrongKind) }
}

/// The parameter, the body, and what the body sees besides the parameter.
fn function(operand: Outcome) -> Outcome<(String, Rc<ArbreEval>, Env)> {
    match operand? {
        Vf(x, body, ev) => Ok((x, body, ev)),
        ref c @ Vfrec(ref f, ref x, ref body, ref ev) => {
            Ok((x.clone(), body.clone(), ev.cons((f.clone(), c.clone()))))
        }
        _ => Err(WrongKind),
    }
}
