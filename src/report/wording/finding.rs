//! The sentences about a finding that costs nothing.

use crate::language::say;
use crate::report::Finding;

pub fn remark_heading() -> String {
    say!("A remark, which cost you nothing", "Une remarque, qui ne vous coûte aucun point")
}

/// In place of the result of a test.
pub fn only_a_remark() -> String {
    say!("only a remark", "simple remarque")
}

pub fn remark(finding: &Finding) -> String {
    let Finding { failed, asked, .. } = finding;
    let count = say!(
        "Your code and the solution differ on {failed} of {asked} calls drawn at random.",
        "Parmi les appels tirés au hasard, votre réponse diffère de celle de la solution {failed} fois sur {asked}."
    );
    let meaning = if finding.decided {
        say!("Your teacher does not count this.", "Votre enseignant n'en tient pas compte.")
    } else {
        say!(
            "The statement may not cover this one. If it does, look for a bug: your teacher may count it.",
            "Cet appel sort peut-être du cadre de l'énoncé. Si ce n'est pas le cas, cherchez une erreur : votre enseignant peut en tenir compte."
        )
    };
    if finding.passes_alone {
        let state = say!(
            "This call passes alone, and fails only after other calls: look for a `static`.",
            "Cet appel réussit isolément, et n'échoue qu'après d'autres appels : cherchez un `static`."
        );
        return format!("{count} {state} {meaning}");
    }
    format!("{count} {meaning}")
}
