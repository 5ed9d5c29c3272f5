//! Votre réponse au sujet `pcf`.
//!
//! Remplacez les `todo!()` au fur et à mesure. Celui qui reste ne coûte que les cas qui l'atteignent.
//! Vous pouvez afficher ce que vous voulez : cela apparaît avec le cas et ne change jamais votre note.

// Supprimez cette ligne quand toutes les fonctions sont écrites.
#![allow(unused_variables)]

use pcf::*;

pub struct Solution;

impl Pcf for Solution {
    /// Question 1.
    fn eval(e: &Env, t: &Named) -> Result<Value, Fault> {
        // Écrivez `match t`, un bras par règle, et terminez par `_ => todo!()` tant qu'il en manque.
        // `Self::eval(e, u)?` évalue un sous-terme et propage son erreur.
        // `e.cons((nom, valeur_etendue))` est un nouvel environnement : `e` ne change pas.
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

/// Un test à vous : `cargo test` le lance aussi. `tme::read` lit toute valeur écrite comme dans les cas.
#[test]
fn let_lie_son_nom() {
    let t: Named = tme::read("{| let x = 1 in x |}");
    assert_eq!(Solution::eval(&Env::new(), &t), Ok(Value::Nat(1)));
}
