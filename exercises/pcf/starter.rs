//! Your answer to the `pcf` sheet.
//!
//! Replace each `todo!()` as you go. One that is left costs only the cases that reach it.
//! You may print: what you print is shown with its case and never changes your mark.

// Remove this line once every function is written.
#![allow(unused_imports, unused_variables)]

use pcf::*;
use pcf::{DExtended::*, DValue::*, Extended::*, Fault::*, Named::*, Nameless::*, Op::*, Value::*};

pub struct Solution;

impl Pcf for Solution {
    /// Question 1.
    fn eval(e: &Env, t: &Named) -> Result<Value, Fault> {
        // Write `match t`, one arm per rule, and end it with `_ => todo!()` until you have them all.
        // `Self::eval(e, u)?` evaluates a part and passes its error on.
        // `e.cons((name, extended))` is a new environment: `e` does not change.
        // An arm is written `Num(n) => Ok(Nat(*n)),` and an error `Err(DivisionByZero)`.
        todo!("question 1")
    }

    /// Question 2.
    fn translate(names: &Names, t: &Named) -> Result<Nameless, Fault> {
        // `std::rc::Rc::new(part)` makes a subterm.
        todo!("question 2")
    }

    /// Question 3.
    fn eval_nameless(e: &DEnv, t: &Nameless) -> Result<DValue, Fault> {
        todo!("question 3")
    }
}

/// A test of your own: `cargo test` runs it too. `tme::read` reads any value as the cases write it.
#[test]
fn let_binds_its_name() {
    let t: Named = tme::read("{| let x = 1 in x |}");
    assert_eq!(Solution::eval(&Env::new(), &t), Ok(Value::Nat(1)));
}
