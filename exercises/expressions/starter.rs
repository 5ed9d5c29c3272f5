//! Your answer to the `expressions` sheet.
//!
//! Replace each `todo!()` as you go. One that is left costs only the cases that reach it.
//! You may print: what you print is shown with its case and never changes your mark.

// Remove this line once every function is written.
#![allow(unused_imports, unused_variables)]

use expressions::{ArbreEval, ArbreEval::*, Env, Erreur, Erreur::*, Evaluateur, Valeur, Valeur::*};

pub struct Solution;

impl Evaluateur for Solution {
    /// Question 1.
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        // `env.uncons()` gives the head and the tail; `env.iter()` gives the pairs, head first.
        todo!("question 1")
    }

    /// Questions 2 to 7.
    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        // Write `match e`, one arm per rule, and end it with `_ => todo!()` until question 7.
        // `Self::eval_all(env, e1)?` evaluates a part and passes its error on.
        // `env.cons((name, value))` is a new environment: `env` does not change.
        // An arm is written `Cste(n) => Ok(Vint(*n)),` and an error `Err(DivisionParZero)`.
        todo!("questions 2 to 7")
    }

    /// Question 8.
    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        // Order and repeats do not matter.
        todo!("question 8")
    }

    /// Question 9, optional.
    fn analyser(texte: &str) -> Result<ArbreEval, Erreur> {
        todo!("question 9")
    }
}

/// A test of your own: `cargo test` runs it too. `tme::read` reads any value as the cases write it.
#[test]
fn let_binds_its_name() {
    let e: ArbreEval = tme::read("{| let x = 1 in x |}");
    assert_eq!(Solution::eval_all(&Env::new(), &e), Ok(Valeur::Vint(1)));
}
