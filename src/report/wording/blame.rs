//! How a failure is tied to a rule.

use crate::language::say;
use crate::report::{Blame, BlameKind};
use crate::run::Stop;

/// For a blamed step on which the code gave no answer. `None` for a stop that has no sentence of its own.
pub fn stopped_step(blame: &Blame, stop: &Stop) -> Option<String> {
    let rule = &blame.rule;
    let happened = what_happened(stop)?;
    let due = what_was_due(blame);
    Some(say!("Your code for {rule} {happened} here. {due}", "Ici, votre code pour {rule} {happened}. {due}"))
}

fn what_happened(stop: &Stop) -> Option<String> {
    let happened = match stop {
        Stop::TimeLimit => say!("runs out of time", "dépasse le temps imparti"),
        Stop::StackOverflow => say!("overflows the stack", "fait déborder la pile"),
        Stop::MemoryLimit => say!("runs out of memory", "épuise la mémoire"),
        Stop::Panic { .. } => say!("panics", "panique"),
        Stop::EarlyExit { .. } | Stop::Crash { .. } => say!("ends the program", "arrête le programme"),
        Stop::NotStarted { .. } | Stop::AnswerTooLarge | Stop::Refused => return None,
    };
    Some(happened)
}

fn what_was_due(blame: &Blame) -> String {
    match blame.kind {
        BlameKind::ApplyRule if blame.premises.is_empty() => say!(
            "The rule has no premise, and gives the answer at once.",
            "La règle n'a pas de prémisse, et donne directement la réponse."
        ),
        BlameKind::ApplyRule => say!(
            "It gets each premise right when that is asked alone.",
            "Il donne le bon résultat pour chaque prémisse prise isolément."
        ),
        BlameKind::PassError => say!(
            "A premise gives an error: it must return that error.",
            "Une prémisse donne une erreur : il doit renvoyer cette erreur."
        ),
        BlameKind::Check => say!(
            "No rule gives a value: it must return an error.",
            "Aucune règle ne donne de valeur : il doit renvoyer une erreur."
        ),
    }
}

/// `partners` are the rules whose name leaks.
pub fn look_first_at(partners: &str) -> String {
    say!("Look first at your code for {partners}.", "Relisez d'abord votre code pour {partners}.")
}

pub fn answered_an_endless_call() -> String {
    say!(
        "By the rules, this call never ends, and your code answers: look for a part that it does not evaluate.",
        "D'après les règles, cet appel ne termine pas, or votre code répond : cherchez ce qu'il omet d'évaluer."
    )
}

pub fn stopped_an_endless_call() -> String {
    say!(
        "By the rules, this call never ends. Your code may run out of time, stack or memory, but must not panic or end the program.",
        "D'après les règles, cet appel ne termine pas. Votre code peut épuiser le temps, la pile ou la mémoire, mais ne doit ni paniquer ni arrêter le programme."
    )
}
