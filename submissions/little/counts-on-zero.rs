//! Shows a subtle mistake: the factorial clears its sum after each product, and so counts on `v4`
//! being 0 at the start.

use std::rc::Rc;

use little::{Bexp, Derivation, Exp, Instr, Judgement, Little, Rule, State, Stuck};

pub struct Solution;

fn position(s: &State, v: &str) -> Result<usize, Stuck> {
    s.iter().position(|pair| pair.0 == v).ok_or(Stuck::Unbound(v.to_string()))
}

fn tail(s: &State) -> &State {
    s.uncons().unwrap().1
}

fn final_state(d: &Derivation) -> State {
    match &d.conclusion {
        Judgement::Exec(_, _, end) | Judgement::Update(_, _, _, end) => end.clone(),
        _ => unreachable!("an expression leaves no state"),
    }
}

fn count(d: &Derivation) -> usize {
    1 + d.premises.iter().map(count).sum::<usize>()
}

fn v(index: u8) -> Rc<Exp> {
    Rc::new(Exp::Var(format!("v{index}")))
}

fn num(n: i64) -> Rc<Exp> {
    Rc::new(Exp::Num(n))
}

fn set(index: u8, e: Rc<Exp>) -> Instr {
    Instr::Assign(format!("v{index}"), e)
}

fn then(first: Instr, second: Instr) -> Instr {
    Instr::Sequence(Rc::new(first), Rc::new(second))
}

/// Runs `body` until the variable has counted down to 0.
fn count_down(index: u8, body: Instr) -> Instr {
    let decrement = set(index, Rc::new(Exp::Minus(v(index), num(1))));
    Instr::While(Bexp::Greater(v(index), num(0)), Rc::new(then(body, decrement)))
}

impl Little for Solution {
    fn eval(s: &State, e: &Exp) -> Result<i64, Stuck> {
        Ok(match e {
            Exp::Num(n) => *n,
            Exp::Var(x) => s.iter().find(|pair| pair.0 == *x).ok_or(Stuck::Unbound(x.clone()))?.1,
            Exp::Plus(a, b) => Self::eval(s, a)? + Self::eval(s, b)?,
            Exp::Minus(a, b) => Self::eval(s, a)? - Self::eval(s, b)?,
        })
    }

    fn eval_bool(s: &State, b: &Bexp) -> Result<bool, Stuck> {
        Ok(match b {
            Bexp::True => true,
            Bexp::False => false,
            Bexp::Greater(a, b) => Self::eval(s, b)? < Self::eval(s, a)?,
            Bexp::Equal(a, b) => Self::eval(s, b)? == Self::eval(s, a)?,
        })
    }

    fn update(s: &State, v: &str, n: i64) -> Result<State, Stuck> {
        let mut pairs: Vec<_> = s.iter().cloned().collect();
        pairs[position(s, v)?].1 = n;
        Ok(pairs.into_iter().collect())
    }

    fn exec(s: &State, i: &Instr) -> Result<State, Stuck> {
        let mut s = s.clone();
        let mut todo = vec![i];
        while let Some(i) = todo.pop() {
            match i {
                Instr::Assign(x, e) => s = Self::update(&s, x, Self::eval(&s, e)?)?,
                Instr::Sequence(a, b) => todo.extend([&**b, &**a]),
                Instr::If(test, a, b) => todo.push(if Self::eval_bool(&s, test)? { a } else { b }),
                Instr::While(test, body) => {
                    if Self::eval_bool(&s, test)? {
                        todo.extend([i, &**body]);
                    }
                }
            }
        }
        Ok(s)
    }

    fn swap() -> Instr {
        then(then(set(3, v(2)), set(2, v(1))), set(1, v(3)))
    }

    fn factorial() -> Instr {
        let sum = count_down(3, set(4, Rc::new(Exp::Plus(v(4), v(2)))));
        let multiply = then(then(set(3, v(1)), sum), then(set(2, v(4)), set(4, num(0))));
        then(set(2, num(1)), count_down(1, multiply))
    }

    fn derive_eval(s: &State, e: &Exp) -> Result<Derivation, Stuck> {
        let (rule, premises) = match e {
            Exp::Num(_) => (Rule::R3, vec![]),
            Exp::Var(x) if position(s, x)? == 0 => (Rule::R1, vec![]),
            Exp::Var(_) => (Rule::R2, vec![Self::derive_eval(tail(s), e)?]),
            Exp::Plus(a, b) => (Rule::R4, vec![Self::derive_eval(s, a)?, Self::derive_eval(s, b)?]),
            Exp::Minus(a, b) => (Rule::R15, vec![Self::derive_eval(s, a)?, Self::derive_eval(s, b)?]),
        };
        Ok(Derivation {
            rule,
            premises,
            conclusion: Judgement::Eval(s.clone(), e.clone(), Self::eval(s, e)?),
        })
    }

    fn derive_bool(s: &State, b: &Bexp) -> Result<Derivation, Stuck> {
        let value = Self::eval_bool(s, b)?;
        let rule = match (b, value) {
            (Bexp::Greater(..), true) => Rule::R5,
            (Bexp::Greater(..), false) => Rule::R6,
            (Bexp::True, _) => Rule::R13,
            (Bexp::False, _) => Rule::R14,
            (Bexp::Equal(..), true) => Rule::R16,
            (Bexp::Equal(..), false) => Rule::R17,
        };
        let mut premises = vec![];
        if let Bexp::Greater(left, right) | Bexp::Equal(left, right) = b {
            premises = vec![Self::derive_eval(s, left)?, Self::derive_eval(s, right)?];
        }
        Ok(Derivation { rule, premises, conclusion: Judgement::EvalBool(s.clone(), b.clone(), value) })
    }

    fn derive_update(s: &State, v: &str, n: i64) -> Result<Derivation, Stuck> {
        let conclusion = Judgement::Update(s.clone(), v.to_string(), n, Self::update(s, v, n)?);
        Ok(match position(s, v)? {
            0 => Derivation { rule: Rule::R7, conclusion, premises: vec![] },
            _ => {
                Derivation { rule: Rule::R8, conclusion, premises: vec![Self::derive_update(tail(s), v, n)?] }
            }
        })
    }

    fn derive_exec(s: &State, i: &Instr) -> Result<Derivation, Stuck> {
        let mut premises = vec![];
        let mut end = s.clone();
        let (rule, to_run): (Rule, Vec<&Instr>) = match i {
            Instr::Assign(x, e) => {
                let update = Self::derive_update(s, x, Self::eval(s, e)?)?;
                end = final_state(&update);
                premises = vec![Self::derive_eval(s, e)?, update];
                (Rule::R9, vec![])
            }
            Instr::Sequence(a, b) => (Rule::R10, vec![a, b]),
            Instr::While(test, body) => {
                premises.push(Self::derive_bool(s, test)?);
                if Self::eval_bool(s, test)? { (Rule::R11, vec![body, i]) } else { (Rule::R12, vec![]) }
            }
            Instr::If(test, a, b) => {
                premises.push(Self::derive_bool(s, test)?);
                if Self::eval_bool(s, test)? { (Rule::R18, vec![a]) } else { (Rule::R19, vec![b]) }
            }
        };
        for part in to_run {
            let premise = Self::derive_exec(&end, part)?;
            end = final_state(&premise);
            premises.push(premise);
        }
        Ok(Derivation { rule, premises, conclusion: Judgement::Exec(s.clone(), i.clone(), end) })
    }

    fn size_eval(s: &State, e: &Exp) -> Result<usize, Stuck> {
        Ok(count(&Self::derive_eval(s, e)?))
    }

    fn size_exec(s: &State, i: &Instr) -> Result<(usize, State), Stuck> {
        let d = Self::derive_exec(s, i)?;
        Ok((count(&d), final_state(&d)))
    }
}
