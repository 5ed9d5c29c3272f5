//! Votre réponse au sujet `substitution`.
//!
//! Remplacez les `todo!()` au fur et à mesure. Un `todo!()` restant ne coûte que les cas qui l'atteignent.
//! Vos affichages sont permis : ils sont montrés avec leur cas et ne changent jamais votre note.

// Supprimez cette ligne une fois toutes les fonctions écrites.
#![allow(unused_imports, unused_variables)]

use substitution::{Expr, Expr::*, Fault, Fault::*, Op, Op::*, Semantics};

pub struct Solution;

impl Semantics for Solution {
    /// Questions 1 et 3.
    fn eval(e: &Expr) -> Result<i64, Fault> {
        // Écrivez `match e`, avec une branche par règle, puis `_ => todo!()` jusqu'à la question 3.
        // `Self::eval(e1)?` évalue une sous-expression et propage son erreur éventuelle.
        // Une branche s'écrit `Int(n) => Ok(*n),` et une erreur `Err(Unbound(x.clone()))`.
        todo!("questions 1 et 3")
    }

    /// Question 2.
    fn free_vars(e: &Expr) -> Vec<String> {
        // L'ordre et les doublons sont sans importance.
        todo!("question 2")
    }

    /// Question 2.
    fn isclosed(e: &Expr) -> bool {
        todo!("question 2")
    }

    /// Question 3.
    fn subst(x: &str, n: i64, e: &Expr) -> Expr {
        // `std::rc::Rc::new(arbre)` crée un sous-arbre. `e1.clone()` en partage un, en temps constant.
        todo!("question 3")
    }

    /// Question 4.
    fn evalstep(e: &Expr) -> Result<Option<Expr>, Fault> {
        // Un motif ne traverse pas un `Rc` : filtrez `&**e1` pour connaître la forme d'une sous-expression.
        todo!("question 4")
    }

    /// Question 5.
    fn reduce(e: &Expr) -> Result<Vec<Expr>, Fault> {
        todo!("question 5")
    }
}

/// Un test personnel, que `cargo test` lance aussi. `tme::read` lit une valeur écrite comme dans les cas.
#[test]
fn le_produit_passe_avant_la_somme() {
    let e: Expr = tme::read("{| 1 + 2 * 3 |}");
    assert_eq!(Solution::eval(&e), Ok(7));
}
