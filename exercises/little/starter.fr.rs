//! Votre réponse au sujet `little`.
//!
//! Remplacez les `todo!()` au fur et à mesure. Un `todo!()` restant ne coûte que les cas qui l'atteignent.
//! Vos affichages sont permis : ils sont montrés avec leur cas et ne changent jamais votre note.

// Supprimez cette ligne une fois toutes les fonctions écrites.
#![allow(unused_imports, unused_variables)]

use little::{Bexp, Derivation, Exp, Instr, Judgement, Little, Rule, State, Stuck};
use little::{Bexp::*, Exp::*, Instr::*, Judgement::*, Rule::*, Stuck::*};

pub struct Solution;

impl Little for Solution {
    /// Questions 1 et 4.
    fn eval(s: &State, e: &Exp) -> Result<i64, Stuck> {
        // Écrivez `match e`, et terminez par `_ => todo!()` jusqu'à la question 4.
        // `s.uncons()` donne la première paire et le reste de l'état.
        // `Self::eval(s, e1)?` évalue un sous-terme et propage son erreur.
        // Une branche s'écrit `Num(n) => Ok(*n),` et une erreur `Err(Unbound(v.clone()))`.
        todo!("questions 1 et 4")
    }

    /// Questions 1 et 4.
    fn eval_bool(s: &State, b: &Bexp) -> Result<bool, Stuck> {
        todo!("questions 1 et 4")
    }

    /// Question 2.
    fn update(s: &State, v: &str, n: i64) -> Result<State, Stuck> {
        // `reste.cons((nom, valeur))` est un nouvel état : `reste` ne change pas.
        todo!("question 2")
    }

    /// Questions 3 et 4.
    fn exec(s: &State, i: &Instr) -> Result<State, Stuck> {
        todo!("questions 3 et 4")
    }

    /// Question 5.
    fn swap() -> Instr {
        // `v1 := 0` s'écrit `Assign("v1".into(), Num(0).into())`.
        // Une petite fonction par constructeur rend les programmes plus lisibles.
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

/// Un test personnel, que `cargo test` lance aussi. `tme::read` lit une valeur écrite comme dans les cas.
#[test]
fn une_somme_lit_ses_variables() {
    let s: State = tme::read(r#"[("x", 3); ("y", 4)]"#);
    let e: Exp = tme::read("{| x + y |}");
    assert_eq!(Solution::eval(&s, &e), Ok(7));
}
