//! Votre réponse au sujet `expressions`.
//!
//! Remplacez les `todo!()` au fur et à mesure. Un `todo!()` restant ne coûte que les cas qui l'atteignent.
//! Vos affichages sont permis : ils sont montrés avec leur cas et ne changent jamais votre note.

// Supprimez cette ligne une fois toutes les fonctions écrites.
#![allow(unused_imports, unused_variables)]

use expressions::{ArbreEval, ArbreEval::*, Env, Erreur, Erreur::*, Evaluateur, Valeur, Valeur::*};

pub struct Solution;

impl Evaluateur for Solution {
    /// Question 1.
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        // `env.uncons()` donne la tête et la queue ; `env.iter()` donne les paires, à partir de la tête.
        todo!("question 1")
    }

    /// Questions 2 à 7.
    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        // Écrivez `match e`, avec une branche par règle, puis `_ => todo!()` jusqu'à la question 7.
        // `Self::eval_all(env, e1)?` évalue une sous-expression et propage son erreur éventuelle.
        // `env.cons((nom, valeur))` est un nouvel environnement : `env` ne change pas.
        // Une branche s'écrit `Cste(n) => Ok(Vint(*n)),` et une erreur `Err(DivisionParZero)`.
        todo!("questions 2 à 7")
    }

    /// Question 8.
    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        // L'ordre et les doublons sont sans importance.
        todo!("question 8")
    }

    /// Question 9, facultative.
    fn analyser(texte: &str) -> Result<ArbreEval, Erreur> {
        todo!("question 9")
    }
}

/// Un test personnel, que `cargo test` lance aussi. `tme::read` lit une valeur écrite comme dans les cas.
#[test]
fn let_lie_son_nom() {
    let e: ArbreEval = tme::read("{| let x = 1 in x |}");
    assert_eq!(Solution::eval_all(&Env::new(), &e), Ok(Valeur::Vint(1)));
}
