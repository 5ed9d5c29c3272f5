//! The sentences about a lint or a `forbid`.

use super::spelling::titled;
use crate::language::say;
use crate::package::lints::Breach;
use crate::sheet::Lint;
use crate::sheet::lint::{LOOPS, UNSAFE};

/// `more` is how many others there are.
pub fn breaches(breaches: &[Breach], more: usize) -> String {
    list(breaches, more, lint)
}

pub fn forbidden(breaches: &[Breach], more: usize) -> String {
    list(breaches, more, construct)
}

fn list(breaches: &[Breach], more: usize, describe: fn(&Breach) -> String) -> String {
    let mut lines = Vec::new();
    for breach in breaches {
        let place = format!("{}:{}", breach.line.file, breach.line.number);
        lines.push(titled(&place, &describe(breach)));
    }
    if more > 0 {
        lines.push(say!("… and {more} more", "… et {more} de plus"));
    }
    lines.join("\n")
}

fn lint(breach: &Breach) -> String {
    let Breach { name, message, .. } = breach;
    if name == Lint::Rustfmt.name() {
        return say!(
            "rustfmt would change this (- yours, + formatted). Run `cargo fmt`\n{message}",
            "rustfmt modifierait ceci (- votre texte, + sa mise en forme). Lancez `cargo fmt`\n{message}"
        );
    }
    if name.is_empty() { message.clone() } else { format!("{message} [{name}]") }
}

fn construct(breach: &Breach) -> String {
    match breach.name.as_str() {
        LOOPS => say!("this group forbids loops", "ce groupe interdit les boucles"),
        UNSAFE => say!("this group forbids `unsafe`", "ce groupe interdit `unsafe`"),
        path => say!("this group forbids `{path}`", "ce groupe interdit `{path}`"),
    }
}

pub fn not_linted(errors: &str) -> String {
    let sentence = say!(
        "this is only checked on code that compiles as it is",
        "cette vérification ne se fait que sur du code qui compile tel quel"
    );
    format!("{sentence}\n{errors}").trim_end().to_owned()
}

pub fn not_counted_yet() -> String {
    say!(
        "these points count once another group has earned something",
        "ce groupe compte dès qu'un autre groupe a rapporté des points"
    )
}

pub fn missing_component(component: &str) -> String {
    say!(
        "{component} is not installed, so this was not checked. Install it with `rustup component add {component}`",
        "{component} n'est pas installé : cette vérification n'a pas eu lieu. Installez-le avec `rustup component add {component}`"
    )
}
