//! What `cargo lab` says after each save.

use crate::language::say;

/// It stands above the marks, under a compile error.
pub fn repaired() -> String {
    say!(
        "These marks are for a repaired copy of your code. Your files are unchanged.",
        "Ces résultats sont ceux d'une copie réparée ; vos fichiers restent inchangés."
    )
}

/// It ends a screen that had no room for everything.
pub fn shortened() -> String {
    say!("`cargo test` shows the rest. Ctrl-C stops.", "`cargo test` affiche la suite. Ctrl-C pour arrêter.")
}

pub fn error() -> String {
    say!("error", "erreur")
}
