//! Your answer to the `little` sheet.
//!
//! Replace each `todo!()` as you go. One that is left costs only the cases that reach it.
//! You may print: what you print is shown with its case and never changes your mark.

// Remove this line once every function is written.
#![allow(unused_imports, unused_variables)]

use little::{Bexp, Derivation, Exp, Instr, Judgement, Little, Rule, State, Stuck};
use little::{Bexp::*, Exp::*, Instr::*, Judgement::*, Rule::*, Stuck::*};

pub struct Solution;

impl Little for Solution {
    /// Questions 1 and 4.
    fn eval(s: &State, e: &Exp) -> Result<i64, Stuck> {
        // Write `match e`, and end it with `_ => todo!()` until question 4.
        // `s.uncons()` gives the first pair and the rest of the state.
        // `Self::eval(s, e1)?` evaluates a part and passes its error on.
        // An arm is written `Num(n) => Ok(*n),` and an error `Err(Unbound(v.clone()))`.
        todo!("questions 1 and 4")
    }

    /// Questions 1 and 4.
    fn eval_bool(s: &State, b: &Bexp) -> Result<bool, Stuck> {
        todo!("questions 1 and 4")
    }

    /// Question 2.
    fn update(s: &State, v: &str, n: i64) -> Result<State, Stuck> {
        // `rest.cons((name, value))` is a new state: `rest` does not change.
        todo!("question 2")
    }

    /// Questions 3 and 4.
    fn exec(s: &State, i: &Instr) -> Result<State, Stuck> {
        todo!("questions 3 and 4")
    }

    /// Question 5.
    fn swap() -> Instr {
        // `v1 := 0` is `Assign("v1".into(), Num(0).into())`.
        // A small function for each constructor keeps programs readable.
        todo!("question 5")
    }

    /// Question 6.
    fn factorial() -> Instr {
        todo!("question 6")
    }

    /// Question 7.
    fn derive_eval(s: &State, e: &Exp) -> Result<Derivation, Stuck> {
        todo!("question 7")
    }

    /// Question 7.
    fn derive_bool(s: &State, b: &Bexp) -> Result<Derivation, Stuck> {
        todo!("question 7")
    }

    /// Question 7.
    fn derive_update(s: &State, v: &str, n: i64) -> Result<Derivation, Stuck> {
        todo!("question 7")
    }

    /// Question 8.
    fn derive_exec(s: &State, i: &Instr) -> Result<Derivation, Stuck> {
        todo!("question 8")
    }

    /// Question 9.
    fn size_eval(s: &State, e: &Exp) -> Result<usize, Stuck> {
        todo!("question 9")
    }

    /// Question 9.
    fn size_exec(s: &State, i: &Instr) -> Result<(usize, State), Stuck> {
        todo!("question 9")
    }
}

/// A test of your own: `cargo test` runs it too. `tme::read` reads any value as the cases write it.
#[test]
fn a_sum_reads_the_state() {
    let s: State = tme::read(r#"[("x", 3); ("y", 4)]"#);
    let e: Exp = tme::read("{| x + y |}");
    assert_eq!(Solution::eval(&s, &e), Ok(7));
}
