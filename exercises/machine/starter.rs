//! Your answer to the `machine` sheet.
//!
//! Replace each `todo!()` as you go. One that is left costs only the cases that reach it.
//! You may print: what you print is shown with its case and never changes your mark.

// Remove this line once every function is written.
#![allow(unused_imports, unused_variables)]

use machine::*;
use machine::{Expr::*, Instr::*, Op::*, Stop::*};

pub struct Solution;

impl Machine for Solution {
    /// Question 1.
    fn wf(env: &Env, e: &Expr) -> bool {
        // `env.iter()` gives the names, newest first; `env.cons(name)` is a new, longer environment.
        // An arm of `match e` is written `EInt(n) => true,`.
        todo!("question 1")
    }

    /// Question 2.
    fn evalinstr(vm: &Vm, instr: Instr) -> Result<Vm, Stop> {
        // `stack.cons(n)` pushes, and `stack.uncons()` gives the top and the rest, if there is a top.
        // An error is written `Err(Blocked)`.
        todo!("question 2")
    }

    /// Question 3.
    fn run(vm: &Vm, program: &[Instr]) -> Result<Vm, Stop> {
        todo!("question 3")
    }

    /// Questions 4 and 5.
    fn compile(env: &Env, e: &Expr) -> Vec<Instr> {
        // Leave `todo!()` in the arm of `ELet` until question 5.
        todo!("questions 4 and 5")
    }

    /// Question 6.
    fn never_blocks(program: &[Instr]) -> bool {
        todo!("question 6")
    }
}

/// A test of your own: `cargo test` runs it too. `tme::read` reads any value as the cases write it.
#[test]
fn let_binds_its_name() {
    let e: Expr = tme::read("{| let x := 1 in x |}");
    assert!(Solution::wf(&Env::new(), &e));
}
