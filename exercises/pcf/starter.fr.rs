//! Votre réponse au sujet `pcf`.
//!
//! Remplacez les `todo!()` au fur et à mesure. Un `todo!()` restant ne coûte que les cas qui l'atteignent.
//! Vos affichages sont permis : ils sont montrés avec leur cas et ne changent jamais votre note.

// Supprimez cette ligne une fois toutes les fonctions écrites.
#![allow(unused_imports, unused_variables)]

use pcf::*;
use pcf::{DExtended::*, DValue::*, Extended::*, Fault::*, Named::*, Nameless::*, Op::*, Value::*};

pub struct Solution;

impl Pcf for Solution {
    /// Question 1.
    fn eval(e: &Env, t: &Named) -> Result<Value, Fault> {
        // Écrivez `match t`, avec une branche par règle, et terminez par `_ => todo!()` tant qu'il en manque.
        // `Self::eval(e, u)?` évalue un sous-terme et propage son erreur.
        // `e.cons((nom, valeur_etendue))` est un nouvel environnement : `e` ne change pas.
        // Une branche s'écrit `Num(n) => Ok(Nat(*n)),` et une erreur `Err(DivisionByZero)`.
        todo!("question 1")
    }

    /// Question 2.
    fn translate(names: &Names, t: &Named) -> Result<Nameless, Fault> {
        // `std::rc::Rc::new(terme)` construit un sous-terme.
        todo!("question 2")
    }

    /// Question 3.
    fn eval_nameless(e: &DEnv, t: &Nameless) -> Result<DValue, Fault> {
        todo!("question 3")
    }
}

/// Un test personnel, que `cargo test` lance aussi. `tme::read` lit une valeur écrite comme dans les cas.
#[test]
fn let_lie_son_nom() {
    let t: Named = tme::read("{| let x = 1 in x |}");
    assert_eq!(Solution::eval(&Env::new(), &t), Ok(Value::Nat(1)));
}
