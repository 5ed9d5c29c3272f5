//! Votre réponse au sujet `machine`.
//!
//! Remplacez les `todo!()` au fur et à mesure. Celui qui reste ne coûte que les cas qui l'atteignent.
//! Vous pouvez afficher ce que vous voulez : cela apparaît avec le cas et ne change jamais votre note.

// Supprimez cette ligne quand toutes les fonctions sont écrites.
#![allow(unused_variables)]

use machine::*;

pub struct Solution;

impl Machine for Solution {
    /// Question 1.
    fn wf(env: &Env, e: &Expr) -> bool {
        // `env.iter()` donne les noms, le plus récent d'abord ; `env.cons(nom)` est un nouvel
        // environnement, qui a un nom de plus.
        todo!("question 1")
    }

    /// Question 2.
    fn evalinstr(vm: &Vm, instr: Instr) -> Result<Vm, Stop> {
        // `pile.cons(n)` empile, et `pile.uncons()` donne le sommet et le reste, si la pile n'est pas vide.
        todo!("question 2")
    }

    /// Question 3.
    fn run(vm: &Vm, program: &[Instr]) -> Result<Vm, Stop> {
        todo!("question 3")
    }

    /// Questions 4 et 5.
    fn compile(env: &Env, e: &Expr) -> Vec<Instr> {
        // Laissez `todo!()` dans le bras de `ELet` jusqu'à la question 5.
        todo!("questions 4 et 5")
    }

    /// Question 6.
    fn never_blocks(program: &[Instr]) -> bool {
        todo!("question 6")
    }
}

/// Un test à vous : `cargo test` le lance aussi. `tme::read` lit toute valeur écrite comme dans les cas.
#[test]
fn let_lie_son_nom() {
    let e: Expr = tme::read("{| let x := 1 in x |}");
    assert!(Solution::wf(&Env::new(), &e));
}
