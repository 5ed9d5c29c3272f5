//! Your answer to the `substitution` sheet.
//!
//! Replace each `todo!()` as you go. One that is left costs only the cases that reach it.
//! You may print: what you print is shown with its case and never changes your mark.

// Remove this line once every function is written.
#![allow(unused_imports, unused_variables)]

use substitution::{Expr, Expr::*, Fault, Fault::*, Op, Op::*, Semantics};

pub struct Solution;

impl Semantics for Solution {
    /// Questions 1 and 3.
    fn eval(e: &Expr) -> Result<i64, Fault> {
        // Write `match e`, one arm per rule, and end it with `_ => todo!()` until question 3.
        // `Self::eval(e1)?` evaluates a part and passes its error on.
        // An arm is written `Int(n) => Ok(*n),` and an error `Err(Unbound(x.clone()))`.
        todo!("questions 1 and 3")
    }

    /// Question 2.
    fn free_vars(e: &Expr) -> Vec<String> {
        // Order and repeats do not matter.
        todo!("question 2")
    }

    /// Question 2.
    fn isclosed(e: &Expr) -> bool {
        todo!("question 2")
    }

    /// Question 3.
    fn subst(x: &str, n: i64, e: &Expr) -> Expr {
        // `std::rc::Rc::new(tree)` makes a new part. `e1.clone()` shares an old one, in constant time.
        todo!("question 3")
    }

    /// Question 4.
    fn evalstep(e: &Expr) -> Result<Option<Expr>, Fault> {
        // A pattern cannot look through an `Rc`: match on `&**e1` to see what a part is.
        todo!("question 4")
    }

    /// Question 5.
    fn reduce(e: &Expr) -> Result<Vec<Expr>, Fault> {
        todo!("question 5")
    }
}

/// A test of your own: `cargo test` runs it too. `tme::read` reads any value as the cases write it.
#[test]
fn product_comes_before_sum() {
    let e: Expr = tme::read("{| 1 + 2 * 3 |}");
    assert_eq!(Solution::eval(&e), Ok(7));
}
