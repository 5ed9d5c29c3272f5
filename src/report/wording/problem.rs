//! The sentences about code that did not run as it was.

use super::intake;
use super::spelling::points;
use crate::language::{Language, say};
use crate::report::{Problem, Status};
use crate::rust::{Action, Repair, rustc};
use crate::sheet::Points;

pub fn status(status: Status) -> &'static str {
    status_in(Language::current(), status)
}

pub(super) fn status_in(language: Language, status: Status) -> &'static str {
    let (english, french) = match status {
        Status::Graded => ("graded", "noté"),
        Status::PartlyBuilt => ("partly built", "compilé en partie"),
        Status::BuildFailed => ("does not compile", "ne compile pas"),
        Status::Empty => ("nothing to grade", "rien à noter"),
        Status::Refused => ("refused", "refusé"),
        Status::GraderError => ("grader error", "erreur de l'outil de notation"),
    };
    match language {
        Language::English => english,
        Language::French => french,
    }
}

/// One sentence, and the text that goes under it. A grader's error has no such text: its message may quote a hidden
/// case or the solution, so only the instructor gets it.
pub fn problem(problem: &Problem) -> (String, &str) {
    let details = match problem {
        Problem::DoesNotCompile { errors, .. } | Problem::PartlyBuilt { errors, .. } => errors,
        _ => "",
    };
    (sentence(problem), details)
}

pub(super) fn sentence(problem: &Problem) -> String {
    match problem {
        Problem::DoesNotCompile { .. } => say!(
            "Your code does not compile, so no case could run.",
            "Votre code ne compile pas : aucun cas n'a pu être exécuté."
        ),
        Problem::PartlyBuilt { repairs, penalty, .. } => partly_built(repairs, *penalty),
        Problem::NoSolution { trait_name } => say!(
            "The root of your crate needs `pub struct Solution;` and `impl {trait_name} for Solution`.",
            "La racine de votre crate doit contenir `pub struct Solution;` et `impl {trait_name} for Solution`."
        ),
        Problem::DoesNotLink => say!(
            "Your code does not link: an `extern` block names something undefined.",
            "L'édition des liens échoue : un bloc `extern` nomme un symbole indéfini."
        ),
        Problem::CompilerLimit { seconds } => say!(
            "The compiler gave up on your code: it may use {seconds} s and {} GiB.",
            "Le compilateur a abandonné la compilation : il dispose de {seconds} s et de {} Gio.",
            rustc::MEMORY_GIB
        ),
        Problem::Intake(cause) => intake::cause(cause),
        Problem::GraderError { .. } => say!(
            "The grader failed on this submission, which has no mark yet. This is not your fault.",
            "L'outil de notation a échoué sur ce rendu, qui n'a pas encore de note. Vous n'y êtes pour rien."
        ),
    }
}

fn partly_built(repairs: &[Repair], penalty: Points) -> String {
    let mut text = if are_all_mends(repairs) {
        say!(
            "Your code does not compile as it is. It was mended, then graded in full.",
            "Votre code ne compile pas tel quel. Il a été réparé, puis noté en entier."
        )
    } else {
        say!(
            "Your code does not compile as it is. The cases that reach what had to be cut fail; the rest was graded.",
            "Votre code ne compile pas tel quel. Les cas qui atteignent ce qu'il a fallu retirer échouent ; le reste a été noté."
        )
    };
    if penalty > Points::ZERO {
        text += &say!(" This takes {} off your mark.", " Cela retire {} pt à votre note.", points(penalty));
    }
    text
}

/// Whether no case can fail because of these repairs. Older results list none, and so cannot tell.
pub(super) fn are_all_mends(repairs: &[Repair]) -> bool {
    !repairs.is_empty() && !repairs.iter().any(|repair| can_stop_a_case(repair.action))
}

fn can_stop_a_case(action: Action) -> bool {
    match action {
        Action::ArmCut
        | Action::ArmsMissing
        | Action::BranchCut
        | Action::StatementCut
        | Action::ValueMissing
        | Action::FunctionCut
        | Action::ItemCut
        | Action::MethodMissing
        | Action::MethodMisfit
        | Action::NotAsInStarter => true,
        Action::Mended
        | Action::PrintRemoved
        | Action::TextRemoved
        | Action::Spaces
        | Action::Punctuation
        | Action::Imported
        | Action::TypeReplaced
        | Action::Rewrapped => false,
    }
}

/// A line for each repair: where, what was done, and what rustc said.
pub fn repairs(problem: &Problem) -> Vec<String> {
    let Problem::PartlyBuilt { repairs, .. } = problem else { return Vec::new() };
    repairs.iter().map(repair).collect()
}

fn repair(repair: &Repair) -> String {
    let Repair { file, line, action, message, reading } = repair;
    let done = match reading {
        Some(reading) => {
            say!("`{}` was read as `{}`", "`{}` a été lu comme `{}`", reading.written, reading.read)
        }
        None => done(action),
    };
    let Some(said) = message.lines().next() else {
        return say!(
            "{file}:{line}: {done}, because of another repair",
            "{file}:{line} : {done}, à la suite d'une autre réparation"
        );
    };
    say!("{file}:{line}: {done} (rustc: {said})", "{file}:{line} : {done} (rustc : {said})")
}

fn done(action: &Action) -> String {
    match action {
        Action::ArmCut => say!("this arm was cut", "cette branche du match a été retirée"),
        Action::ArmsMissing => say!(
            "some arms are missing, so the cases that need them fail",
            "il manque des branches : les cas qui en dépendent échouent"
        ),
        Action::BranchCut => say!("this branch was cut", "cette branche a été retirée"),
        Action::StatementCut => say!("this statement was cut", "cette instruction a été retirée"),
        Action::PrintRemoved => say!("this print was left out", "cet affichage a été écarté"),
        Action::ValueMissing => say!(
            "this function ends without a value, so the calls that get here fail",
            "cette fonction se termine sans valeur : les appels qui arrivent ici échouent"
        ),
        Action::Mended => say!("this line was mended", "cette ligne a été réparée"),
        Action::FunctionCut => {
            say!("this function's body was cut", "le corps de cette fonction a été retiré")
        }
        Action::ItemCut => say!("this was left out", "cet élément a été écarté"),
        Action::TextRemoved => {
            say!("this text is not Rust, and was left out", "ce texte n'est pas du Rust et a été écarté")
        }
        Action::Spaces => say!(
            "unusual spaces were read as spaces",
            "des caractères d'espacement inhabituels ont été lus comme des espaces"
        ),
        Action::Punctuation => say!("the punctuation was mended", "la ponctuation a été réparée"),
        Action::Imported => say!("the sheet's names were imported", "les noms du sujet ont été importés"),
        Action::TypeReplaced => say!(
            "this copy gave way to the sheet's own definition",
            "cette copie a été remplacée par la définition du sujet"
        ),
        Action::Rewrapped => {
            say!("these functions were taken as the answer", "ces fonctions ont été retenues comme réponse")
        }
        Action::MethodMissing => say!(
            "a function of the sheet is missing, so the cases that need it fail",
            "une fonction du sujet manque : les cas qui en dépendent échouent"
        ),
        Action::NotAsInStarter => say!(
            "something is missing or differs from the starter, so the cases that need it fail",
            "un élément manque ou diffère du squelette : les cas qui en dépendent échouent"
        ),
        Action::MethodMisfit => say!(
            "this function does not have the sheet's signature, so the cases that need it fail",
            "cette fonction n'a pas la signature demandée : les cas qui en dépendent échouent"
        ),
    }
}
