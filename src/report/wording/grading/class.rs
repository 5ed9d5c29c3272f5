//! The sentences of the class's page, and the reasons in the lines that it offers to paste.

use crate::language::say;
use crate::report::Problem;
use crate::report::wording::points;
use crate::report::wording::problem::{are_all_mends, sentence};
use crate::rust::{Repair, rustc};
use crate::sheet::Points;

/// Why a submission needs a look. The most urgent comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Concern {
    OutdatedDecision,
    CostlyRepair,
    GraderFailed,
    NotRead,
    NothingRan,
    Late,
    Untouched,
    PartlyBuilt,
    CasesDoNotCompile,
    RefusedOperation,
    OtherCases,
    NoSandbox,
    Noted,
}

impl Concern {
    pub fn heading(self) -> String {
        match self {
            Concern::OutdatedDecision => {
                say!("The work has changed since your decision", "Le travail a changé depuis votre décision")
            }
            Concern::CostlyRepair => say!(
                "A repair cost over a quarter of the points",
                "Une réparation a coûté plus du quart des points"
            ),
            Concern::GraderFailed => {
                say!("No mark: the grader failed", "Pas de note : l'outil de notation a échoué")
            }
            Concern::NotRead => {
                say!("No mark: the work was not read", "Pas de note : le travail n'a pas été lu")
            }
            Concern::Late => say!("Late", "En retard"),
            Concern::Untouched => say!("The starter, untouched", "Squelette rendu tel quel"),
            Concern::NothingRan => {
                say!("Zero, since no case could run", "Zéro, car aucun cas n'a pu être exécuté")
            }
            Concern::PartlyBuilt => say!("Partly built", "Compilés en partie"),
            Concern::CasesDoNotCompile => say!(
                "Some tests or runs do not compile with the code",
                "Certains cas ne compilent pas avec le code rendu"
            ),
            Concern::RefusedOperation => say!(
                "Tried to open a socket or to start a process",
                "Ont tenté d'ouvrir un socket ou de lancer un processus"
            ),
            Concern::OtherCases => say!(
                "Graded with other cases than the latest run",
                "Notés avec d'autres cas que ceux de la dernière notation"
            ),
            Concern::NoSandbox => say!("Graded without the sandbox", "Notés sans bac à sable"),
            Concern::Noted => say!("Guesses and notes", "Choix faits par tme et remarques"),
        }
    }
}

/// A problem as the teacher is told it, who did not write the code.
pub fn problem(problem: &Problem) -> String {
    match problem {
        Problem::DoesNotCompile { .. } => say!(
            "The code does not compile, so no case could run.",
            "Le code ne compile pas : aucun cas n'a pu être exécuté."
        ),
        Problem::PartlyBuilt { repairs, penalty, .. } => partly_built(repairs, *penalty),
        Problem::NoSolution { trait_name } => say!(
            "The root of the crate needs `pub struct Solution;` and `impl {trait_name} for Solution`.",
            "La racine de la crate doit contenir `pub struct Solution;` et `impl {trait_name} for Solution`."
        ),
        Problem::DoesNotLink => say!(
            "The code does not link: an `extern` block names something undefined.",
            "L'édition des liens échoue : un bloc `extern` nomme un symbole indéfini."
        ),
        Problem::CompilerLimit { seconds } => say!(
            "The compiler gave up on the code: it may use {seconds} s and {} GiB.",
            "Le compilateur a abandonné la compilation : il dispose de {seconds} s et de {} Gio.",
            rustc::MEMORY_GIB
        ),
        Problem::GraderError { .. } => say!(
            "The grader failed on this submission, which has no mark yet.",
            "L'outil de notation a échoué sur ce rendu, qui n'a pas encore de note."
        ),
        Problem::Intake(_) => sentence(problem),
    }
}

fn partly_built(repairs: &[Repair], penalty: Points) -> String {
    let mut text = if are_all_mends(repairs) {
        say!(
            "The code does not compile as it is. It was mended, then graded in full.",
            "Le code ne compile pas tel quel. Il a été réparé, puis noté en entier."
        )
    } else {
        say!(
            "The code does not compile as it is. The cases that reach what had to be cut fail; the rest was graded.",
            "Le code ne compile pas tel quel. Les cas qui atteignent ce qu'il a fallu retirer échouent ; le reste a été noté."
        )
    };
    if penalty > Points::ZERO {
        text += &say!(" This takes {} off the mark.", " Cela retire {} pt à la note.", points(penalty));
    }
    text
}

pub fn how_to_mend(lost: &str, graded: &str, mended: &str) -> String {
    say!(
        "This cost {lost} pt. Copy `{graded}` to `{mended}`, beside adjustments.toml. Mend the copy, paste the lines below, and grade again.",
        "Cela a coûté {lost} pt. Copiez `{graded}` vers `{mended}`, à côté d'adjustments.toml. Réparez la copie, collez les lignes ci-dessous et relancez la notation."
    )
}

pub fn outdated_decision() -> String {
    say!(
        "The decision still applies. In adjustments.toml, delete its entry, or edit it (if only its reason) to confirm it.",
        "La décision s'applique toujours. Dans adjustments.toml, supprimez son entrée, ou modifiez-la (ne serait-ce que son motif) pour la confirmer."
    )
}

pub fn late_by(delay: &str) -> String {
    say!("Late by {delay}.", "En retard de {delay}.")
}

pub fn adjusted() -> String {
    say!("adjusted", "note ajustée")
}

/// Short enough for a column of marks.
pub fn optional() -> String {
    say!("opt.", "fac.")
}

pub fn hidden_case(rank: usize) -> String {
    say!("hidden case {rank}", "cas caché n° {rank}")
}

pub fn range(least: &str, most: &str) -> String {
    say!("{least} to {most}", "{least} à {most}")
}

pub fn handed_in_late() -> String {
    say!("handed in late", "rendu en retard")
}

pub fn late_commits() -> String {
    say!("late commits, after the deadline", "commits postérieurs à l'échéance")
}

pub fn marked_by_hand() -> String {
    say!("marked by hand", "noté à la main")
}

/// The `say` of the pages' templates, which hold their own headings and captions.
pub fn either(english: &str, french: &str) -> String {
    say!("{english}", "{french}")
}
