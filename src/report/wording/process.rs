//! The sentences about a test or a run that fails.

use crate::language::say;
use crate::run::Stop;

pub fn failed_assertion(message: &str) -> String {
    if message.is_empty() {
        say!("the two sides differ", "les deux membres diffèrent")
    } else {
        message.to_owned()
    }
}

pub fn failed_test() -> String {
    say!("the test ended with an error", "le test s'est terminé par une erreur")
}

/// `expected` is the string of the test's `#[should_panic]`, with its quotes, if it has one.
pub fn wrong_panic(expected: &str, actual: Option<&str>) -> String {
    let wanted = if expected.is_empty() {
        say!("this test expects a panic", "ce test attend une panique")
    } else {
        say!(
            "this test expects a panic that says {expected}",
            "ce test attend une panique dont le message contient {expected}"
        )
    };
    match actual {
        Some(message) => {
            say!("{wanted}, but yours says: {message}", "{wanted}, mais votre message est : {message}")
        }
        None => say!("{wanted}, but your code did not panic", "{wanted}, mais votre code n'a pas paniqué"),
    }
}

pub fn does_not_compile(errors: &str) -> String {
    let sentence = if errors.is_empty() {
        say!(
            "this case cannot be built with your code. Keep the starter's modules, and disable none of them",
            "ce cas ne peut pas être compilé avec votre code. Gardez les modules du squelette, sans en désactiver aucun"
        )
    } else {
        say!("this case does not compile with your code", "ce cas ne compile pas avec votre code")
    };
    format!("{sentence}\n{errors}").trim_end().to_owned()
}

pub fn compiler_limit() -> String {
    say!(
        "the compiler ran out of time or memory as it built this case with your code",
        "le compilateur a manqué de temps ou de mémoire en compilant ce cas avec votre code"
    )
}

pub fn fails_hidden_copy() -> String {
    say!(
        "your code passes this test as you have it, but not the hidden version that grading also runs",
        "votre code réussit la version distribuée de ce test, mais pas la version cachée, qui sert aussi à la notation"
    )
}

pub fn refused() -> String {
    say!(
        "your code tried to open a socket or to start a process. Grading allows neither",
        "votre code a tenté d'ouvrir un socket ou de lancer un processus. Ni l'un ni l'autre n'est permis pendant la notation"
    )
}

/// What stopped a test or a run. `None` where the sentence about a call fits them too.
pub fn stopped(stop: &Stop) -> Option<String> {
    match stop {
        Stop::EarlyExit { code } => Some(say!(
            "your code ended the program, with exit code {code}, before the test was over",
            "votre code a arrêté le programme, avec le code de sortie {code}, avant la fin du test"
        )),
        Stop::Crash { signal: Some(signal) } => Some(say!(
            "your program was ended by signal {signal}",
            "votre programme a été interrompu par le signal {signal}"
        )),
        Stop::AnswerTooLarge => Some(say!(
            "your program printed too much: look for a print in a loop that does not end",
            "votre programme a affiché trop de texte : cherchez un affichage dans une boucle qui ne se termine pas"
        )),
        _ => None,
    }
}

pub fn status(status: i32, expected: i32) -> String {
    if status == expected {
        return say!("{status}, as it must be", "{status}, comme attendu");
    }
    say!("{status}, but it must be {expected}", "{status}, au lieu de {expected}")
}

pub fn sides_look_alike() -> String {
    say!(
        "the two sides are not equal, although what is shown of them is the same",
        "les deux membres ne sont pas égaux, bien qu'ils s'affichent de la même façon"
    )
}

pub fn no_output() -> String {
    say!("(nothing)", "(rien)")
}

pub fn sides_legend() -> String {
    say!("(- left, + right)", "(- gauche, + droite)")
}
