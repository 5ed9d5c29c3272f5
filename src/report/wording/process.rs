//! The sentences about a test or a run that fails.

use crate::language::say;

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
            say!("{wanted}, but yours says: {message}", "{wanted}, mais le vôtre est : {message}")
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

pub fn fails_hidden_copy() -> String {
    say!(
        "your code passes this test as you have it, but not the hidden version that grading also runs",
        "votre code passe ce test tel que vous l'avez, mais pas la version cachée qui sert aussi à la correction"
    )
}

pub fn refused() -> String {
    say!(
        "your code tried to open a socket or to start a process. Grading allows neither",
        "votre code a tenté d'ouvrir un socket ou de lancer un processus. La correction ne permet ni l'un ni l'autre"
    )
}

pub fn wrong_status(status: i32, expected: i32) -> String {
    say!("{status}, but it must be {expected}", "{status}, au lieu de {expected}")
}

pub fn no_output() -> String {
    say!("(nothing)", "(rien)")
}

pub fn sides_legend() -> String {
    say!("(- left, + right)", "(- gauche, + droite)")
}
