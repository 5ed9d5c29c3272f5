//! Votre réponse au sujet `machine`.
//!
//! Remplacez les `todo!()` au fur et à mesure. Un `todo!()` restant ne coûte que les cas qui l'atteignent.
//! Vos affichages sont permis : ils sont montrés avec leur cas et ne changent jamais votre note.

// Supprimez cette ligne une fois toutes les fonctions écrites.
#![allow(unused_imports, unused_variables)]

use machine::*;
use machine::{Expr::*, Instr::*, Op::*, Stop::*};

pub struct Solution;

impl Machine for Solution {
    /// Question 1.
    fn wf(env: &Env, e: &Expr) -> bool {
        // `env.iter()` donne les noms, le plus récent d'abord ; `env.cons(nom)` est un nouvel
        // environnement, qui a un nom de plus.
        // Une branche de `match e` s'écrit `EInt(n) => true,`.
        todo!("question 1")
    }

    /// Question 2.
    fn evalinstr(vm: &Vm, instr: Instr) -> Result<Vm, Stop> {
        // `pile.cons(n)` empile, et `pile.uncons()` donne le sommet et le reste, si la pile n'est pas vide.
        // Une erreur s'écrit `Err(Blocked)`.
        todo!("question 2")
    }

    /// Question 3.
    fn run(vm: &Vm, program: &[Instr]) -> Result<Vm, Stop> {
        todo!("question 3")
    }

    /// Questions 4 et 5.
    fn compile(env: &Env, e: &Expr) -> Vec<Instr> {
        // Laissez `todo!()` dans la branche de `ELet` jusqu'à la question 5.
        todo!("questions 4 et 5")
    }

    /// Question 6.
    fn never_blocks(program: &[Instr]) -> bool {
        todo!("question 6")
    }
}

/// Un test personnel, que `cargo test` lance aussi. `tme::read` lit une valeur écrite comme dans les cas.
#[test]
fn let_lie_son_nom() {
    let e: Expr = tme::read("{| let x := 1 in x |}");
    assert!(Solution::wf(&Env::new(), &e));
}
